"""In: a `RawTable`. Out: its `Layout`, which says what each column holds.

`archives` knows those of surveys, `guess` makes one from the names, and `choices` applies
what the user said.
"""
