"""Classical solvers, one file a method."""
