"""Answers as a person sees them: as text for a terminal, and as pictures for a notebook."""
