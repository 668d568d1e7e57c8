"""The scripts behind the tables in the docs, each to be run with nothing else running."""
