"""Users' own code: how it is loaded, named in records, and carried to workers."""
