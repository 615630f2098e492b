"""What every layer needs: errors, limits, the deadline and wording."""
