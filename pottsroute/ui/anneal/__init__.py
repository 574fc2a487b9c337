"""The parts of the annealing page."""
