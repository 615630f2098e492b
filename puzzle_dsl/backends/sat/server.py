"""The program that runs PySAT's solvers for `remote`. It imports nothing of this package.

A request is a name and its arguments, on the standard input. Only `solve` has a reply.
"""

import marshal
import os
import sys
from contextlib import suppress
from typing import Any


def serve() -> None:
    from pysat.solvers import Solver

    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # some solvers print
    solver: Any = None
    while size := int.from_bytes(sys.stdin.buffer.read(8)):
        match marshal.loads(sys.stdin.buffer.read(size)):
            case ("open", name):
                solver = Solver(name=name)
            case ("add", clauses):
                for clause in clauses:
                    solver.solver.add_clause(clause)
            case ("solve", assumptions, conflicts):
                solver.conf_budget(conflicts)
                is_satisfiable = solver.solve_limited(assumptions)
                assignment = solver.get_model() if is_satisfiable else None
                reply = marshal.dumps((is_satisfiable, assignment, solver.accum_stats()))
                replies.write(len(reply).to_bytes(8) + reply)
                replies.flush()
            case ("close",):
                solver.delete()


def _end_with_parent() -> None:
    """Have Linux send a fatal SIGIO once nobody holds our stderr, even in the midst of a search."""
    with suppress(ImportError, OSError):
        import fcntl

        fcntl.fcntl(2, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(2, fcntl.F_SETFL, os.O_ASYNC)


if __name__ == "__main__":
    _end_with_parent()
    serve()
