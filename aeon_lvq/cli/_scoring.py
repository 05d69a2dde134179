"""Comparing a model's predictions with a file's labels."""

import warnings
from collections import Counter
from decimal import Decimal, InvalidOperation
from typing import TYPE_CHECKING, Any

from aeon_lvq.cli._text import counted, shown, table

if TYPE_CHECKING:
    from aeon_lvq._kernels.arrays import Array
    from aeon_lvq._reading.dataset import Dataset

# A larger confusion table would not fit a terminal, so its largest entries are listed.
MAX_TABLE_SIDE = 20


def as_list(labels: "Array") -> list[Any]:
    """Labels as Python's own values, with bytes as text."""
    from aeon_lvq._validation.labels import as_text

    return as_text(labels).tolist()


def _as_number(label: Any) -> Decimal | None:
    try:
        number = Decimal({"true": 1, "false": 0}.get(str(label).lower(), str(label)))
    except InvalidOperation:
        return None
    return number if number.is_finite() else None


def as_classes(labels: list[Any], classes: list[Any]) -> list[Any]:
    """Each label as the class that it spells. Text meets text as written, so 007 is not 7."""
    if isinstance(labels[0], str) == isinstance(classes[0], str):
        return labels
    numbers = [_as_number(each) for each in classes]
    spellings = Counter(numbers)
    by_number: dict[Decimal | None, Any] = {
        number: each
        for number, each in zip(numbers, classes, strict=True)
        if number is not None and spellings[number] == 1
    }
    return [by_number.get(_as_number(label), label) for label in labels]


def true_labels(model: Any, data: "Dataset") -> "Array | None":
    """The data's labels, unless they are names of files or folders that mean no class."""
    if data.y is None or data.report.label_source not in ("folder", "name"):
        return data.y
    if not hasattr(model, "classes_"):
        return data.y if len(set(data.y.tolist())) > 1 else None
    classes = as_list(model.classes_)
    return None if set(classes).isdisjoint(as_classes(as_list(data.y), classes)) else data.y


def _cross_table(
    pairs: Counter[tuple[Any, Any]], rows: list[Any], columns: list[Any], what: str
) -> str:
    if len(columns) <= MAX_TABLE_SIDE and len(rows) <= 2 * MAX_TABLE_SIDE:
        body = [[row, *(pairs[row, column] for column in columns)] for row in rows]
        return table([[f"label \\ {what}", *columns], *body])
    listed = [
        [*pair, count]
        for pair, count in pairs.most_common()
        if what == "cluster" or pair[0] != pair[1]
    ]
    more = f"\n... and {len(listed) - MAX_TABLE_SIDE:,} more" * (len(listed) > MAX_TABLE_SIDE)
    return table([["label", what, "series"], *listed[:MAX_TABLE_SIDE]]) + more if listed else ""


def score(model: Any, y: "Array", predictions: "Array") -> str:
    """The accuracy and the confusion table; for a clusterer, its agreement with the labels."""
    labels, predicted = as_list(y), as_list(predictions)
    if not hasattr(model, "classes_"):
        from sklearn.metrics import adjusted_rand_score

        names = list(map(str, labels))
        pairs = Counter(zip(names, predicted, strict=True))
        clusters = list(range(len(model.prototypes_)))
        return f"adjusted Rand index: {adjusted_rand_score(names, predicted):.4f}\n" + _cross_table(
            pairs, sorted(set(names)), clusters, "cluster"
        )

    classes = as_list(model.classes_)
    labels = as_classes(labels, classes)
    pairs = Counter(zip(labels, predicted, strict=True))
    unknown = sorted(set(labels) - set(classes), key=str)
    if unknown:
        warnings.warn(
            f"the data has {counted(len(unknown), 'label')} that the model does not know, such "
            f"as {shown(unknown[0])}; such series count as wrong",
            stacklevel=2,
        )
    right = sum(pairs[each, each] for each in classes)
    return (
        f"accuracy: {right / len(labels):.4f} ({right:,} of {len(labels):,})\n"
        + _cross_table(pairs, classes + unknown, classes, "prediction")
    ).rstrip()
