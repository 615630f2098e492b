"""Solving in steps that a person can follow, grading, and hints."""
