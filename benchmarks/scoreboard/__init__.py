"""Count right and false answers on every population of stars that we have.

`cases` lists the stars and what is true of each, `answers` searches and judges them, `board`
prints the one table, and `manual` writes the tables of ``docs/validation.rst``.
"""
