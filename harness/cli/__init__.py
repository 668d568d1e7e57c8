"""The `qddpas` command."""
