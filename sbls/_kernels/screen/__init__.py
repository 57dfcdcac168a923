"""The first pass: a binned SNR, in which neighbouring periods share their folds.

The baseline is cut into pieces, and each is folded once on phase cells. The folds at
as many neighbouring frequencies, a *tile*, are those pieces shifted by whole cells and
added, which `tree` does in one addition a cell for each doubling (Taylor 1974). `boxes`
scores each fold, and `search` drives both. `harmonics` and `anchors` need no folds: one serves
strong signals, and the other periods at which few samples are in transit.

None is exact. They only choose where the exact kernels look.
"""
