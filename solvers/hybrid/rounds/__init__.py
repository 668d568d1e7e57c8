"""How many Grover iterations each round of a search makes, and how many rounds it needs."""
