"""In: the best `Hypothesis` of a star. Out: a `SearchResult`.

`findings` is all that a result keeps, which `rows`, `records` and `flattening` make. `result`
and `signal` are its public faces, with `samples` and `completeness`.
"""
