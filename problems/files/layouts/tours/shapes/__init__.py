"""The shapes in which a table gives cities: a square of distances, coordinates, or a list of roads."""
