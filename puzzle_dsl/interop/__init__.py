"""The formats of other sites and programs. Nothing below this layer imports it."""
