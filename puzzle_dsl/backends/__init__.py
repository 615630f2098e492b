"""The solvers. Each is a module with one function, `search`; see `interface`."""
