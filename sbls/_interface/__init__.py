"""Astropy's face. In: astropy's arguments. Out: its results, with units.

The class only checks its arguments and calls the stages below.
"""
