"""Fitting a codebook to a lesson, and scoring its folds by quickly trained twins."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from aeon_lvq._elastic.book import BATCH_SIZE, Book
from aeon_lvq._elastic.view import Lesson
from aeon_lvq._elastic.weighting import training_parts
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.codebook import least_by_class
from aeon_lvq._learning.training import TrainingSet
from aeon_lvq._utils.threads import thread_map

# Beside other views, a longer training than this gains nothing.
LEAST_EPOCHS = 6
LEAST_STEPS = 45
# A book that stands alone, or is cheap as it does not warp, trains this many times longer.
THOROUGH = 3
# A twin trains this many times shorter.
TWIN_SHORTCUT = 3
# The prototype of a class with a series or two carries their noise, and so lies too far from
# every new series. With more, training makes up for that.
DISCOUNT_POWER = 1.5


def _epochs(book: Book, lesson: Lesson) -> int:
    if lesson.epochs is not None:
        return lesson.epochs
    epochs = max(LEAST_EPOCHS, -(-LEAST_STEPS // -(-len(lesson.labels) // BATCH_SIZE)))
    return epochs * (THOROUGH if lesson.alone or book.window == 0 else 1)


def _fair_to_small_classes(book: Book, sizes: Array) -> Book:
    if not book.learns_relevances:
        return book
    inflation = (1 + 1 / sizes**2) ** DISCOUNT_POWER
    discounts = inflation.min() / inflation
    relevances = book.relevances * discounts[book.labels, np.newaxis, np.newaxis]
    return replace(book, relevances=relevances.astype(np.float32))


def teach(
    blank: Book,
    data: TrainingSet,
    lesson: Lesson,
    wanted: Callable[[Array], list[int]],
    rng: np.random.Generator,
) -> tuple[Book, Array, Array]:
    """The book, and the held-out scores and the margins of a `Fit`."""
    blank, series, epochs = blank.begun(data), np.asarray(data.series), _epochs(blank, lesson)
    distances = np.zeros((len(series), len(lesson.sizes)))

    def train(rng: np.random.Generator) -> tuple[Book, Array]:
        start = blank.grown(data, wanted(lesson.sizes), rng)
        return start.fitted(data, epochs, rng, lesson.advance)

    def judge(fold: int, seen: Array, rng: np.random.Generator) -> None:
        rest = TrainingSet(series[seen], data.labels[seen], data.weights[seen])
        sizes, unseen = np.bincount(rest.labels), lesson.folds == fold
        start = blank.grown(rest, wanted(sizes), rng, iterations=1)
        twin, _ = start.fitted(rest, -(-epochs // TWIN_SHORTCUT), rng)
        to_prototypes = _fair_to_small_classes(twin, sizes).codebook.distances(series[unseen])
        distances[unseen] = least_by_class(to_prototypes, twin.labels, len(sizes))

    jobs: list[Callable] = [
        train,
        *(partial(judge, *part) for part in training_parts(lesson.folds)),
    ]
    seeded = list(zip(jobs, rng.spawn(len(jobs)), strict=True))
    book, margins = thread_map(lambda job: job[0](job[1]), seeded, lesson.n_jobs)[0]
    held_out = np.log(distances[lesson.folds >= 0] + blank.floor)
    return _fair_to_small_classes(book, lesson.sizes).rounded(lesson.compact), held_out, margins
