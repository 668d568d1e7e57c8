"""The one-job recurrences on dense rows, with one file a recurrence."""
