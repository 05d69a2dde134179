"""Fitting a codebook to a lesson, and scoring its folds by quickly trained twins."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from aeon_lvq._elastic.book import BATCH_SIZE, Book
from aeon_lvq._elastic.view import Lesson
from aeon_lvq._elastic.weighting import training_parts
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.codebook import least_by_class
from aeon_lvq._learning.training import TrainingSet

# A twin trains for this many times fewer epochs, and starts after one round of k-means.
TWIN_SHORTCUT = 3


class Schedule(NamedTuple):
    """At least so many epochs and steps, from ``pace`` times the book's rates."""

    epochs: int
    steps: int
    pace: float


def teach(
    blank: Book,
    data: TrainingSet,
    lesson: Lesson,
    wanted: Callable[[Array], list[int]],
    schedule: Schedule,
    rng: np.random.Generator,
) -> tuple[Book, Array, Array]:
    """The book, and the held-out scores and the margins of a `Fit`."""
    blank, series, sizes = blank.begun(data), np.asarray(data.series), np.bincount(data.labels)
    epochs = lesson.epochs
    if epochs is None:
        epochs = max(schedule.epochs, -(-schedule.steps // -(-len(series) // BATCH_SIZE)))
    book, margins = blank.grown(data, wanted(sizes), rng).fitted(
        data, epochs, schedule.pace, rng, lesson.advance
    )

    distances = np.zeros((len(series), len(sizes)))
    for fold, seen in training_parts(lesson.folds):
        unseen = lesson.folds == fold
        rest = TrainingSet(series[seen], data.labels[seen], data.weights[seen])
        twin = blank.grown(rest, wanted(np.bincount(rest.labels)), rng, iterations=1)
        twin, _ = twin.fitted(rest, -(-epochs // TWIN_SHORTCUT), schedule.pace, rng)
        distances[unseen] = least_by_class(
            twin.codebook.distances(series[unseen]), twin.labels, len(sizes)
        )
    return book.rounded(lesson.compact), np.log(distances[lesson.folds >= 0] + blank.floor), margins
