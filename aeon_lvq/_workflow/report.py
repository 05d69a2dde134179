"""What cross-validation found."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._utils.display import Block, as_html, as_text

if TYPE_CHECKING:
    import pandas as pd


class Report:
    """The scores of `cross_validate`, which makes it. Printing it shows them with their tables.

    Attributes
    ----------
    scores : dict of str to float
        The scores of all held-out data together. A classifier has ``"accuracy"``,
        ``"balanced_accuracy"`` and ``"largest_class_share"``. A detector has ``"accuracy"`` and
        ``"false_alarm_rate"``, and with anomalies also ``"detection_rate"`` and ``"roc_auc"``. A
        spotter has ``"f1"``, ``"precision"`` and ``"recall"``. With groups, a classifier also has
        its mean ``"confidence"``, and names that end in ``"_before_adapt"`` and ``"_after_adapt"``
        say what a few examples of a new group gain.
    predictions : ndarray or None
        Each series' label from a model that has not seen it. For a detector it is the novelty
        score as a multiple of the threshold, and for a spotter it is None.
    by : str
        What was held out, in words: ``"group"``, ``"file"``, ``"recording"``, ``"run"`` or
        ``"stretch of time"``.
    n_folds : int
        The number of models that were trained.
    notes : list of str
        What the scores do not show.

    See Also
    --------
    cross_validate : Makes a report.

    Examples
    --------
    >>> from aeon.datasets import load_gunpoint
    >>> from aeon_lvq import Dataset, DTWNeighborClassifier, cross_validate
    >>> report = cross_validate(DTWNeighborClassifier(), Dataset(*load_gunpoint("train")), cv=2)
    >>> report.by, report.to_frame()["series"].tolist()
    ('recording', [25, 25])
    """

    scores: dict[str, float]
    predictions: Array | None
    by: str
    n_folds: int
    notes: list[str]
    _blocks: list[Block]
    _rows: list[dict[str, Any]]

    def to_frame(self) -> "pd.DataFrame":
        """The scores of each part that was held out.

        Returns
        -------
        DataFrame
            A row for each group if groups were held out, and else for each fold.
        """
        import pandas as pd

        return pd.DataFrame(self._rows).set_index(next(iter(self._rows[0])))

    def __repr__(self) -> str:
        return as_text([*self._blocks, *self.notes])

    def _repr_html_(self) -> str:
        return as_html([*self._blocks, *self.notes])


def new_report(
    unit: str,
    n_folds: int,
    scores: dict[str, float],
    rows: list[dict[str, Any]],
    blocks: Sequence[Block],
    notes: Sequence[str] = (),
    predictions: Array | None = None,
) -> Report:
    """The first entry of each of the ``rows`` names it."""
    report = Report()
    report.by, report.n_folds, report.scores = unit, n_folds, scores
    report.predictions, report.notes, report._rows = predictions, list(notes), rows
    report._blocks = [f"cross-validation in {n_folds} folds, by {unit}:", *blocks]
    return report


def blocks_of(report: Report) -> list[Block]:
    """What it prints, without its notes."""
    return report._blocks
