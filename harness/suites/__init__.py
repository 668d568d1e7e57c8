"""Suites: how their files are read, and the built-in ones."""
