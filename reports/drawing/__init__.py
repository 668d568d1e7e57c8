"""How figures and tables look, and how they become files."""
