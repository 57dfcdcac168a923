"""In: a file, or a table in memory. Out: a `RawTable`, whose columns mean nothing yet.

`files` tells a format by its content, and hands it to `text`, `clean_text`, `standards` or
`parquet`. `tables` takes those in memory. `cells`, `dates` and `header` read their parts.
"""
