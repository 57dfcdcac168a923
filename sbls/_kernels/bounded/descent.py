"""Split the pairs of blocks that may hold a better run, down to pairs of cells.

A good run found early prunes the rest, so the highest ceilings go first: a floor
comes down in steps, and what lies below it waits in the queue.
"""

from ..jit import float32, step
from ..runs import Run, Trial
from ..vector import (
    LANES,
    at,
    highest_bit,
    lane_bits,
    lane_numbers,
    load,
    lowest_bit,
    splat,
    where,
)
from .ceilings import NO_WEIGHT, Plan
from .pairs import EFFORT_LEFT, N_CELLS, Fold, search_pair
from .pyramid import MARGIN, Pyramid, n_blocks
from .rows import (
    QUEUE,
    Row,
    Rows,
    ceilings_of,
    level_of,
    part_of,
    push,
    raise_highest,
    set_ceilings,
)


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
    for level in range(plan.lowest, n_levels):
        offset = blocks.offset[level]
        nearest = 0 if level == plan.lowest else plan.near
        for block in range(0, n_blocks(n_cells, level), LANES):
            chosen = lane_bits(
                load(blocks.ceiling, offset + block) > floor * (1 - MARGIN)
            )
            while chosen:
                if top >= QUEUE - 1:
                    return top
                a = block + lowest_bit(chosen)
                chosen &= chosen - 1
                blocks.ceiling[at(offset + a)] = 0
                s, r = float32(0), float32(NO_WEIGHT)
                for k in range(offset + a + 1, offset + a + nearest):
                    s, r = s + blocks.signal[at(k)], r + blocks.weight[at(k)]
                row = Row(level, a, a + nearest, a + 2 * plan.near - 1, s, r)
                top = push(rows, top, blocks, trial, row, score)
    return top


@step
def _split(
    rows: Rows, top: int, blocks: Pyramid, trial: Trial, alive: int, score: float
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
    for half in range(2):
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
        if top < QUEUE:  # Otherwise there is no room to wait.
            bar = max(bar, float32(floor))
            if rows.highest[at(top)] <= bar:
                raise_highest(rows, top)
            if rows.highest[at(top)] <= bar:
                return (top if rows.highest[at(top)] > score else -1), best
        ceilings = ceilings_of(rows, top)
        alive = lane_bits(ceilings > bar)
        if alive and level_of(rows, top) > 0:
            top = _split(rows, top, blocks, trial, alive, score)
            continue

        set_ceilings(rows, top, where(ceilings > bar, splat(float32(0)), ceilings))
        while alive and folded.state[EFFORT_LEFT] >= 0:
            pair = part_of(rows, top, lowest_bit(alive), lowest_bit(alive))
            if pair.start < folded.state[N_CELLS]:  # A second turn's is a repeat.
                best = search_pair(folded, blocks, trial, pair, best)
            alive &= (alive - 1) & lane_bits(ceilings > best.score)
        top -= int(rows.highest[at(top)] <= score)
    return top, best
