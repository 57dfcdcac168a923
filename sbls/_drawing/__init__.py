"""In: a `Curve` and what was found in it. Out: marks on matplotlib's axes.

`sbls.plot` and `SearchResult.plot` both draw with these. Matplotlib is imported only
when a figure is made.
"""
