"""The counted backend, which samples each Grover run from its exact distribution."""
