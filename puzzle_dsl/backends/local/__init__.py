"""Local search as Nevole describes it: annealing, tabu search, and tabu with a random walk."""
