"""The Network page, and the uploader that the annealing page shares with it."""
