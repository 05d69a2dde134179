"""A model's answers for some series, as the columns that ``predict`` writes."""

from typing import Any, NamedTuple

import numpy as np

from aeon_lvq._estimators import role_of
from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._validation.labels import label_list


class Answers(NamedTuple):
    """``values`` are the predictions, or a detector's scores as multiples of its threshold."""

    values: Array
    columns: list[list[Any]]


def _classes(model: Any) -> Array:
    return model.classes_ if role_of(model) == "classifier" else np.arange(len(model.prototypes_))


def answer_names(model: Any, proba: bool) -> list[str]:
    if role_of(model) == "detector":
        return ["score", "verdict"]
    return ["prediction", *(f"proba_{each}" for each in label_list(_classes(model)) if proba)]


def answer(model: Any, X: Series, proba: bool) -> Answers:
    if role_of(model) == "detector":
        scores = model.novelty_score(X)
        verdicts = np.where(scores > model.threshold_, "anomaly", "normal")
        texts = [f"{score:.6g}" for score in scores]
        return Answers(scores / model.threshold_, [texts, verdicts.tolist()])
    if not proba:
        predictions = model.predict(X)
        return Answers(predictions, [label_list(predictions)])
    probabilities = model.predict_proba(X)
    predictions = _classes(model)[probabilities.argmax(axis=1)]
    return Answers(predictions, [label_list(predictions), *probabilities.T.tolist()])
