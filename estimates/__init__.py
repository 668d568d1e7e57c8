"""Resource estimates."""
