"""In: the caller's arrays, with units, masks and bad rows. Out: a clean `Curve`.

`cleaning` makes it, with the help of `clock` (times), `bands` (filters) and `robust`
(outliers). Every later stage works on a `Curve`, and on nothing above it.
"""
