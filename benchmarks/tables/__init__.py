"""The scripts behind the tables in the docs. Run each with nothing else running."""
