"""A model as text or as a picture."""
