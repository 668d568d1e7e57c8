"""What each column of a table of jobs means, and the numbers that it holds."""
