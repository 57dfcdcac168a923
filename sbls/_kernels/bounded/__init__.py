"""The kernel for many samples: bins as bounds, never as the answer.

One pass drops the samples into phase `cells`, and `pyramid` puts a ceiling on the
runs between every two. `descent` splits pairs of blocks, highest ceiling first,
until they fall below the best exact score or are single cells. Only those cells
are sorted, which lowers their ceilings again, and `pairs` scans what is left exactly.
`crowded` makes other cells for a fold that bunches the samples together, and `search`
drives it all.
"""
