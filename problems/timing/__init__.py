"""When the jobs of a given order start and end."""
