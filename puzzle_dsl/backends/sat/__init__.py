"""A model as clauses, and a SAT solver on them. Only `backend` needs PySAT."""
