"""A path to the solution that a person can follow."""
