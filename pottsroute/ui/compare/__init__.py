"""The Compare page, and the annealing page's question about the optimum."""
