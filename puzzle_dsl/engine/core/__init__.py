"""The solver's kernel: the store, propagation to a fixpoint, clauses and conflict analysis."""
