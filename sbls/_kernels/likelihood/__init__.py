"""The likelihood of a noise model's innovations: Student-t for fits, and any tails for odds."""
