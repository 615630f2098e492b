"""A puzzle or an answer, drawn as text, SVG or PDF."""
