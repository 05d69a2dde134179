"""Comparing a model's predictions with a file's labels."""

import unicodedata
import warnings
from collections import Counter, defaultdict
from decimal import Decimal, InvalidOperation
from typing import TYPE_CHECKING, Any

from aeon_lvq._utils.text import counted, label_text, printable
from aeon_lvq.cli._text import table

if TYPE_CHECKING:
    from aeon_lvq._kernels.arrays import Array
    from aeon_lvq._reading.dataset import Dataset
    from aeon_lvq._recordings.report import ReadReport

# A larger confusion table would not fit a terminal, so its largest entries are listed.
MAX_TABLE_SIDE = 20
# In a wider one, the classes' numbers head the columns.
MAX_TABLE_WIDTH = 100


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


def _meaning(label: Any, any_number: bool) -> tuple[Any, bool]:
    """What a label has in common with its other spellings, and whether it has a decimal point."""
    text = unicodedata.normalize("NFC", label_text(label))
    number = _as_number(text)
    if number is None or not (any_number or number == number.to_integral_value()):
        return text, False
    return number, "." in text


def as_classes(labels: list[Any], classes: list[Any]) -> list[Any]:
    """Each label as the class that it spells. Between texts, 7.0 is 7, but 007 is not."""
    by_meaning = defaultdict(list)
    for each in classes:
        by_meaning[_meaning(each, True)[0]].append(each)

    def meant(label: Any) -> Any:
        found = by_meaning[_meaning(label, True)[0]]
        if label in found or len(found) != 1:
            return label
        if not all(isinstance(each, str) for each in (label, found[0])):
            return found[0]
        (one, has_point), (other, also) = _meaning(label, False), _meaning(found[0], False)
        return found[0] if one == other and (isinstance(one, str) or has_point or also) else label

    known = {label: meant(label) for label in set(labels)}
    return [known[label] for label in labels]


def is_named(report: "ReadReport") -> bool:
    """Whether the labels are only the names of files or folders, which may mean no class."""
    return report.label_source in ("folder", "name")


def true_labels(model: Any, data: "Dataset") -> "Array | None":
    """The data's labels, unless they are names of files or folders that mean no class."""
    if data.y is None or not is_named(data.report):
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
        corner = f"label \\ {what}"
        text = table([[corner, *columns], *body])
        if text.index("\n") <= MAX_TABLE_WIDTH or what == "cluster":
            return text
        numbered = [
            [f"[{k}] {printable(row)}", *counts] for k, (row, *counts) in enumerate(body, 1)
        ]
        return table([[corner, *(f"[{k + 1}]" for k in range(len(columns)))], *numbered])
    entries = [
        [*pair, count]
        for pair, count in pairs.most_common()
        if what == "cluster" or pair[0] != pair[1]
    ]
    more = f"\n... and {len(entries) - MAX_TABLE_SIDE:,} more" * (len(entries) > MAX_TABLE_SIDE)
    return table([["label", what, "series"], *entries[:MAX_TABLE_SIDE]]) + more if entries else ""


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
            f"as {printable(unknown[0])}; such series count as wrong",
            stacklevel=2,
        )
    right = sum(pairs[each, each] for each in classes)
    return (
        f"accuracy: {right / len(labels):.4f} ({right:,} of {len(labels):,})\n"
        + _cross_table(pairs, classes + unknown, classes, "prediction")
    ).rstrip()
