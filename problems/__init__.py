"""The scheduling problems, their recurrences, the one evaluator, and instance files."""
