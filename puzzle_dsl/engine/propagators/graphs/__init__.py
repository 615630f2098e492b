"""The propagators of `connected`, `loop`, `acyclic` and `areas`."""
