"""Good schedules, found quickly."""
