"""The most accurate model whose tables fit a budget of bytes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from aeon_lvq._elastic.fitting import fit_views, weigh
from aeon_lvq._elastic.model import shared_bytes, view_bytes
from aeon_lvq._elastic.view import Fit, Layout, Lesson, View

# The ways tried to divide the bytes: how much of what is left each view may take in turn.
# The last one of a model may take all. The first way wins unless another is clearly better.
DIVISIONS = ((0.2, 0.4), (0.2, 0.0), (0.45, 0.5), (0.7, 0.0))
# In summed log loss.
CLEARLY = 1.0
# What an ATmega328P holds beside the code, and the models that are meant for it.
CHIP_BYTES = 12_000
CHIP_LENGTH, CHIP_CHANNELS, CHIP_CLASSES = 32, 3, 6


def fit_within(
    max_bytes: int,
    layout: Layout,
    blanks: Sequence[View],
    lesson: Lesson,
    rng: np.random.Generator,
) -> list[Fit]:
    """The views of the division with the least held-out log loss."""
    shared = shared_bytes(layout.channels, len(lesson.sizes))
    smallest = blanks[0].least_bytes(lesson)
    if max_bytes < shared + smallest:
        raise ValueError(
            f"max_bytes={max_bytes} is too few for {len(lesson.sizes)} classes and "
            f"{layout.channels} channels; the least that will do is {shared + smallest}"
        )

    def divide(shares: Sequence[float]) -> dict[tuple[str, int], View]:
        left, chosen = max_bytes - shared, {}
        for blank, share in zip(blanks, [*shares[: len(blanks) - 1], 1], strict=True):
            allowed = max(int(share * left), smallest if blank is blanks[0] else 0)
            if offer := blank.within(allowed, lesson):
                chosen[blank.name, offer.n_bytes] = offer.view
                left -= offer.n_bytes
        return chosen

    fits_whole = shared + sum(blank.whole_bytes(lesson) for blank in blanks) <= max_bytes
    divisions = [divide(shares) for shares in ([[1] * len(blanks)] if fits_whole else DIVISIONS)]
    wanted = {key: view for division in divisions for key, view in division.items()}
    compact = replace(
        lesson, compact=True, advance=lambda done: lesson.advance(done / len(divisions))
    )
    fitted = dict(zip(wanted, fit_views(layout, list(wanted.values()), compact, rng), strict=True))
    # Numbers beyond float16's range can make a view larger than was planned, but not the first.
    candidates = [
        [fitted[key] for key in division if view_bytes(fitted[key].view) <= key[1]]
        for division in divisions
    ]
    losses = np.array([weigh(fits, lesson).loss for fits in candidates])
    losses[0] -= CLEARLY
    return candidates[losses.argmin()]


def for_small_chips(layout: Layout, blanks: list[View], lesson: Lesson) -> list[View]:
    """Whoever asks for a short shape on few channels wants a model that an 8-bit chip holds.

    If the views are too large for that, the first stays whole and the last takes what is left.
    """
    if (layout.max_length or np.inf) > CHIP_LENGTH or layout.channels > CHIP_CHANNELS:
        return blanks
    room = CHIP_BYTES * max(len(lesson.sizes), CHIP_CLASSES) // CHIP_CLASSES
    sizes = [blank.whole_bytes(lesson) for blank in blanks]
    if len(blanks) == 1 or sum(sizes) <= room:
        return blanks
    last = blanks[-1].within(max(room - sizes[0], room // 3), lesson)
    return [blanks[0], last.view] if last else blanks[:1]
