"""Q-DDPAS: the plan, the table, the searches, and the backends that run a search."""
