"""Pure functions from an aligned segment to dictionary suggestions, one module a construction."""
