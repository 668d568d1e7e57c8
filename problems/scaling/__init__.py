"""From a user's decimals and costs to the whole numbers and tables that solvers take."""
