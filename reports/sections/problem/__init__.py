"""The figures and tables of one problem."""
