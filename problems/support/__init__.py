"""What all packages share, and what knows nothing of scheduling: errors, numbers, units and safe writing."""
