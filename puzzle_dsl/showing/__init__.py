"""Answers as a person sees them: in words for a terminal, and as pictures for a notebook."""
