"""A server of the tests' own, on a free port of loopback."""

import signal
from contextlib import contextmanager

from shortcuts import start


@contextmanager
def serving(*arguments, **options):
    """Its address and its process. It must stop at Ctrl-C with no traceback."""
    with start("serve", *arguments, "--port", "0", "--no-browser", **options) as process:
        try:
            yield process.stdout.readline().split()[1], process
        finally:
            process.send_signal(signal.SIGINT)
            errors = process.communicate(timeout=60)[1]
    assert "Traceback" not in errors, errors
