"""Drawing in SVG, and in PDF by way of that."""
