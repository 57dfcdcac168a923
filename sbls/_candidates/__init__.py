"""From a periodogram to a table of candidates.

`peaks` finds the distinct peaks and searches each on a finer grid, `posterior` weighs
them by their evidence, `vetting` compares and flags them, and `table` reports.
"""
