"""Questions about a puzzle other than its solutions."""
