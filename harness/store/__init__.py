"""A folder of results: its records, its lock, and which of them are still current."""
