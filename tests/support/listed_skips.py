"""A pytest plugin that fails the run if a test is skipped, or expected to fail, and not listed."""

import re

import pytest


def listed_in(text):
    """Pairs of a reason and a pattern. Each reason has its tests indented under it."""
    pairs, reason = [], ""
    for line in text.splitlines():
        if line.startswith(" "):
            pairs += [(reason, re.escape(test).replace(r"\*", ".*")) for test in line.split()]
        elif line and not line.startswith("#"):
            reason = line
    return pairs


class ListedSkips:
    """Workers of xdist send their reports to the main process, so only that one needs it."""

    def __init__(self, path):
        self.path, self.listed, self.unlisted = path, listed_in(path.read_text()), set()

    def pytest_runtest_logreport(self, report):
        if report.skipped:
            told = report.wasxfail if hasattr(report, "wasxfail") else report.longrepr[2]
            reason = re.sub("^(Skipped|reason): ", "", told)
            tests = [test for own, test in self.listed if own == reason]
            if not any(re.fullmatch(test, report.nodeid) for test in tests):
                self.unlisted.add(f"{report.nodeid}: {reason}")

    def pytest_collectreport(self, report):
        self.pytest_runtest_logreport(report)

    def pytest_sessionfinish(self, session):
        if self.unlisted:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED

    def pytest_terminal_summary(self, terminalreporter):
        for skip in sorted(self.unlisted):
            terminalreporter.line(f"SKIPPED, and not listed in {self.path.name}: {skip}", red=True)
