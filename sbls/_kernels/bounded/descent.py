"""Split the pairs of blocks that may hold a better run, down to pairs of cells.

A good run found early prunes the rest, so the highest ceilings go first: a floor
comes down in steps, and what lies below it waits in the queue.
"""

from ..jit import float32, int64, passage, step
from ..runs import Run, Singles, Trial
from ..vector import (
    LANES,
    absolute,
    any_lane,
    at,
    highest_bit,
    lane_bits,
    lane_numbers,
    load,
    lowest_bit,
    where,
)
from .ceilings import NO_WEIGHT, Plan
from .pairs import EFFORT_LEFT, N_CELLS, N_OPENED, Fold, are_open, search_pair
from .pyramid import MARGIN, Pyramid, n_blocks
from .rows import (
    Row,
    Rows,
    ceilings_of,
    level_of,
    lowered,
    part_of,
    push,
    raise_highest,
    room_in,
    set_ceilings,
)

# With fewer in a run, its chi-squared bounds it well enough.
_MANY_CELLS, _MANY_SAMPLES = 4, 100


@step
def _first_above(ceilings: Singles, start: int, stop: int, bar: float) -> int:
    """Return where the first vector with a ceiling above a bar starts, if before a stop."""
    while start < stop and not any_lane(load(ceilings, start) > bar):
        start += LANES
    return start


@step
def enqueue(
    rows: Rows,
    top: int,
    blocks: Pyramid,
    trial: Trial,
    plan: Plan,
    n_levels: int,
    n_cells: int,
    floor: float,
    score: float,
) -> int:
    """Queue the screened starts above a floor, while there is room; return the top."""
    bar = float32(floor * (1 - MARGIN))
    for level in range(plan.lowest, n_levels):
        offset = blocks.offset[level]
        nearest = 0 if level == plan.lowest else plan.near
        block, stop = int64(offset), offset + n_blocks(n_cells, level)
        while True:
            block = _first_above(blocks.ceiling, block, stop, bar)
            if block >= stop:
                break
            chosen = lane_bits(load(blocks.ceiling, block) > bar)
            while chosen:
                if top >= room_in(rows) - 1:
                    return top
                a = block - offset + lowest_bit(chosen)
                chosen &= chosen - 1
                blocks.ceiling[at(offset + a)] = 0
                if offset + a >= stop:  # Its start is in the second turn.
                    continue
                s, r = float32(0), float32(NO_WEIGHT)
                for k in range(offset + a + 1, offset + a + nearest):
                    s, r = s + blocks.signal[at(k)], r + blocks.weight[at(k)]
                row = Row(level, a, a + nearest, a + 2 * plan.near - 1, s, r)
                top = push(rows, top, blocks, trial, row, float32(score))
    return top


@passage
def _split(
    rows: Rows,
    top: int,
    blocks: Pyramid,
    trial: Trial,
    alive: int,
    score: float,
    n_cells: int,
) -> int:
    """Move some of the top row's live ends to two rows a level down; return the top."""
    # Half a vector of ends fills a vector when split.
    low = lowest_bit(alive)
    high = highest_bit(alive & ((1 << (low + LANES // 2)) - 1))
    row, lane = part_of(rows, top, low, high), lane_numbers()
    set_ceilings(
        rows, top, where((lane < low) | (lane > high), ceilings_of(rows, top), 0)
    )
    top -= int(rows.highest[at(top)] <= score)

    later = at(blocks.offset[at(row.level - 1)] + 2 * row.start + 1)
    # A half that starts in the second turn only repeats the first.
    n_halves = min(n_blocks(n_cells, row.level - 1) - 2 * row.start, 2)
    for half in range(n_halves):
        # For runs from the earlier half, the later half joins the core.
        joins = float32(half == 0 and row.start < row.first_end)
        child = Row(
            row.level - 1,
            2 * row.start + half,
            2 * row.first_end,
            2 * row.last_end + 1,
            row.s + joins * blocks.signal[later],
            row.r + joins * blocks.weight[later],
        )
        top = push(rows, top, blocks, trial, child, score)
    return top


@passage
def _search_row(
    folded: Fold,
    blocks: Pyramid,
    rows: Rows,
    top: int,
    trial: Trial,
    bar: float,
    best: Run,
) -> Run:
    """Search the pairs of cells in a row that are above a bar, the highest first.

    Opening a cell lowers the ceilings of its long runs, so most are never scanned.
    """
    nearest, n_opened = part_of(rows, top, int64(0), int64(0)), int64(0)
    are_long = nearest.first_end > nearest.start + _MANY_CELLS
    are_long |= len(folded.terms.visit) * trial.shortest > _MANY_SAMPLES
    while folded.state[EFFORT_LEFT] >= 0:
        if are_long and folded.state[N_OPENED] > n_opened:
            n_opened = folded.state[N_OPENED]
            set_ceilings(rows, top, lowered(rows, top, blocks, trial))
        if rows.highest[at(top)] <= max(bar, float32(best.score)):
            break
        ceilings = ceilings_of(rows, top)
        lane = lowest_bit(lane_bits(ceilings >= rows.highest[at(top)]))
        pair = part_of(rows, top, lane, lane)
        if are_open(folded, blocks, trial.frequency, pair, are_long):
            best = search_pair(folded, blocks, trial, pair, best)
            is_other = absolute(lane_numbers() - lane) > 0
            set_ceilings(rows, top, where(is_other, ceilings, 0))
    return best


@step
def descend(
    folded: Fold,
    blocks: Pyramid,
    rows: Rows,
    top: int,
    trial: Trial,
    floor: float,
    best: Run,
) -> tuple[int, Run]:
    """Search the queued rows as far as they are above a floor; return the new top."""
    while top >= 0 and folded.state[EFFORT_LEFT] >= 0:
        # In float32 throughout, or a row could be too high to drop yet have no live lane.
        bar = score = float32(best.score)
        if top < room_in(rows):  # Otherwise there is no room to wait.
            bar = max(bar, float32(floor))
            if rows.highest[at(top)] <= bar:
                raise_highest(rows, top)
            if rows.highest[at(top)] <= bar:
                return (top if rows.highest[at(top)] > score else -1), best
        alive = lane_bits(ceilings_of(rows, top) > bar)
        if alive and level_of(rows, top) > 0:
            top = _split(rows, top, blocks, trial, alive, score, folded.state[N_CELLS])
            continue
        if alive:
            best = _search_row(folded, blocks, rows, top, trial, bar, best)
        top -= int(rows.highest[at(top)] <= score)
    return top, best
