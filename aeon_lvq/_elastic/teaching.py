"""Fitting a codebook to a lesson, and scoring its folds by quickly trained twins."""

from collections.abc import Callable

import numpy as np

from aeon_lvq._elastic.book import BATCH_SIZE, Book
from aeon_lvq._elastic.views.base import Lesson
from aeon_lvq._elastic.weighting import FOLDS, UNUSED
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.codebook import least_by_class
from aeon_lvq._learning.training import TrainingSet

# By default, training takes at least this many epochs, and at least this many steps.
LEAST_EPOCHS = 12
LEAST_STEPS = 150
# A twin trains for this many times fewer epochs.
TWIN_SHORTCUT = 3
ITERATIONS = 8
TWIN_ITERATIONS = 8


def teach(
    blank: Book,
    data: TrainingSet,
    lesson: Lesson,
    wanted: Callable[[Array], list[int]],
    rng: np.random.Generator,
) -> tuple[Book, Array, Array]:
    """The book, and the held-out scores and the margins of a `Fit`."""
    blank, series, sizes = blank.begun(data), np.asarray(data.series), np.bincount(data.labels)
    epochs = lesson.epochs
    if epochs is None:
        epochs = max(LEAST_EPOCHS, -(-LEAST_STEPS // -(-len(series) // BATCH_SIZE)))
    book, margins = blank.grown(data, wanted(sizes), rng, ITERATIONS).fitted(
        data, epochs, rng, lesson.advance
    )

    distances = np.zeros((len(series), len(sizes)))
    for fold in np.intersect1d(range(FOLDS), lesson.folds):
        unseen, seen = lesson.folds == fold, ~np.isin(lesson.folds, [fold, UNUSED])
        rest = TrainingSet(series[seen], data.labels[seen], data.weights[seen])
        twin = blank.grown(rest, wanted(np.bincount(rest.labels)), rng, TWIN_ITERATIONS)
        twin, _ = twin.fitted(rest, -(-epochs // TWIN_SHORTCUT), rng, lambda share_done: None)
        distances[unseen] = least_by_class(
            twin.codebook.distances(series[unseen]), twin.labels, len(sizes)
        )
    return book.rounded(), np.log(distances[lesson.folds >= 0] + blank.floor), margins
