"""From .puz text to a model."""
