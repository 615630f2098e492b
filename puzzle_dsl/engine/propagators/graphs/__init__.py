"""The propagators of `connected`, `loop`, `acyclic` and `areas`. See docs/areas.md."""
