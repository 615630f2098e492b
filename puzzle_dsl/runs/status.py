"""Exit statuses. With many puzzles the highest counts."""

ANSWERED = 0
REFUTED = 1
BAD_INPUT = 2
UNANSWERED = 3
UNTRUSTED = 4
INTERRUPTED = 130

BY_RESULT = {
    "solved": ANSWERED,
    "unsatisfiable": REFUTED,
    "error": BAD_INPUT,
    "unknown": UNANSWERED,
}
