"""Grover searches as circuits, from one oracle to the nested whole."""
