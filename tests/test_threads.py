"""What the whole process shares is left right by any order of threads."""

import gc
import sys
from concurrent.futures import ThreadPoolExecutor

import puzzle_dsl
from puzzle_dsl.base.memory import collection_paused


def test_a_pause_that_ends_while_another_begins_leaves_the_collector_on(monkeypatch):
    first = collection_paused()
    first.__enter__()

    def look_as_the_first_ends():
        monkeypatch.undo()
        is_enabled = gc.isenabled()
        first.__exit__(None, None, None)
        return is_enabled

    monkeypatch.setattr(gc, "isenabled", look_as_the_first_ends)
    with collection_paused():
        pass
    is_enabled = gc.isenabled()
    gc.enable()
    assert is_enabled


def test_a_collector_that_the_caller_turned_off_stays_off():
    gc.disable()
    try:
        puzzle_dsl.loads("use latin\nsize 2").count()
        assert not gc.isenabled()
    finally:
        gc.enable()


def test_threads_that_share_rules_count_as_one_thread_does():
    texts = [
        f"use {kind}\nboard:\n  {a} . . .\n  . . . .\n  . {b} . .\n  . . . .\n{more}"
        for kind in ("sudoku", "latin")
        for more in ("", "r1c2 < r2c2", "sum(rows[4][c] for c in 1..3) == 7")
        for a in (1, 2, 3)
        for b in (1, 2, 4)
    ]

    def count(text):
        return puzzle_dsl.loads(text).count().count

    interval, depth = sys.getswitchinterval(), sys.getrecursionlimit()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(6) as threads:
            counts = list(threads.map(count, texts * 3))
    finally:
        sys.setswitchinterval(interval)
    assert counts == list(map(count, texts)) * 3
    assert gc.isenabled() and sys.getrecursionlimit() == depth
