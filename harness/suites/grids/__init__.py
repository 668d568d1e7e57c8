"""A suite's grids: their keys, their instances, and the runs that they multiply out to."""
