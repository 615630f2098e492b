"""The search: a profile of the model, a schedule of phases, and the branchers."""
