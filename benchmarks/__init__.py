"""Measurements of sbls. Run each from the top folder: ``python -m benchmarks.speed``."""
