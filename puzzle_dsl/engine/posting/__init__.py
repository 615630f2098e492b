"""From the constraints of a model to the propagators and clauses of the engine."""
