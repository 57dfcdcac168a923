"""Fit the shape of an eclipse to samples that have outliers.

`model` evaluates the shape and its derivatives, `normal` sums and solves the normal
equations, and `fit` iterates them (Levenberg-Marquardt, with Student-t weights).
"""
