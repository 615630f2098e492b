"""The `puzzle-dsl` program, as a whole process."""

import gc
import os
import sys


def program() -> int:
    gc.disable()  # imports make no garbage
    from puzzle_dsl.cli.main import main

    gc.freeze()
    gc.enable()
    exit_status = main()
    if (cpsat := sys.modules.get("puzzle_dsl.backends.cpsat")) and cpsat.is_running():
        sys.stdout.flush()  # it need not wait for a solver that has missed its time limit
        sys.stderr.flush()
        os._exit(exit_status)
    gc.freeze()  # or Python would sweep all of memory as it exits
    return exit_status


if __name__ == "__main__":
    raise SystemExit(program())
