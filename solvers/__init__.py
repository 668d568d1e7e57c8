"""Every solver, behind one contract: see `contract.py`."""
