"""Cross-validating an estimator on a dataset."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from sklearn.base import clone

from aeon_lvq._elastic import tuning
from aeon_lvq._evaluation.adaptation import EventAdaptation, SeriesAdaptation
from aeon_lvq._evaluation.alarm_scores import AlarmScore
from aeon_lvq._evaluation.clips import has_event_clips
from aeon_lvq._evaluation.cross_validation import (
    cross_val_novelty,
    cross_val_predict,
    cross_validate_groups,
    cross_validate_spotter,
)
from aeon_lvq._evaluation.event_scores import total_score
from aeon_lvq._evaluation.folds import FILE, GROUP, Fold, SpotterFold
from aeon_lvq._evaluation.series_scores import HeldOut, score_classes
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.dataset import SeriesSet
from aeon_lvq._utils.messages import mention
from aeon_lvq._utils.text import natural_key
from aeon_lvq._validation.arguments import check_verbose
from aeon_lvq._workflow import alarm_tables, score_tables
from aeon_lvq._workflow.dataset import Dataset, series_of
from aeon_lvq._workflow.folds import normal_folds, origins_of, series_folds, splitter
from aeon_lvq._workflow.loading import trusting_layout, warn_of_copies
from aeon_lvq._workflow.recordings import RecordingSet
from aeon_lvq._workflow.report import Report, new_report
from aeon_lvq._workflow.training import (
    as_input,
    check_arguments,
    class_labels,
    normal_series,
    spotter_and_events,
)


def _parts(data: SeriesSet, folds: Sequence[Fold], unit: str) -> list[tuple[dict[str, Any], Array]]:
    """The name and the series of each group, or else of each fold."""
    if unit != GROUP or data.groups is None:
        return [({"fold": number}, fold.test) for number, fold in enumerate(folds)]
    groups = sorted(set(data.groups.tolist()), key=lambda group: natural_key(str(group)))
    return [({GROUP: group}, np.flatnonzero(data.groups == group)) for group in groups]


def _notes_on_groups(unit: str, groups: Sequence[Any]) -> list[str]:
    return [] if unit in (GROUP, FILE) else [score_tables.groups_note(groups)]


def _classifier_report(
    model: Any, data: SeriesSet, folds: list[Fold], unit: str, verbose: bool
) -> Report:
    y, origins, extra = class_labels(data), origins_of(data), {}
    X, classes = as_input(model, data.X), np.unique(y)
    if unit == GROUP and origins.groups is not None and hasattr(model, "predict_proba"):
        adaptation = SeriesAdaptation(data.X, y, origins)
        on_held_out = adaptation.add if hasattr(model, "adapt") else None
        results = cross_validate_groups(
            model, X, y, origins.groups, folds, verbose=verbose, on_held_out=on_held_out
        )
        predictions = np.empty_like(y)
        for group, each in results.items():
            predictions[origins.groups == group] = each.predictions
        blocks = score_tables.group_scores(classes, results) + score_tables.adapted_series(
            adaptation
        )
        extra = {"confidence": HeldOut.join(results.values()).confidence, **adaptation.scores}
    else:
        predictions = cross_val_predict(model, X, y, folds, verbose=verbose)
        blocks = score_tables.class_scores(y, predictions, classes)
    rows = [
        {**name, "series": len(part), **score_classes(y[part], predictions[part], classes).scores}
        for name, part in _parts(data, folds, unit)
    ]
    scores = score_classes(y, predictions, classes).scores | extra
    notes = _notes_on_groups(unit, [] if data.groups is None else data.groups.tolist())
    return new_report(unit, len(folds), scores, rows, blocks, notes, predictions)


def _detector_report(
    model: Any, data: SeriesSet, is_normal: Array, folds: list[Fold], unit: str, verbose: bool
) -> Report:
    novelty = cross_val_novelty(model, data.X, folds, verbose=verbose)
    score = AlarmScore.of(novelty, is_normal)
    blocks = alarm_tables.alarm_scores(score)
    if data.y is not None:
        blocks += alarm_tables.alarms_by("label", novelty, data.y)
    if unit == GROUP and data.groups is not None:
        groups = data.groups[is_normal]
        blocks += alarm_tables.alarms_by("normal, of group", novelty[is_normal], groups)
    rows = [
        {**name, "series": len(part), **AlarmScore.of(novelty[part], is_normal[part]).scores}
        for name, part in _parts(data, folds, unit)
    ]
    return new_report(unit, len(folds), score.scores, rows, blocks, predictions=novelty)


def _can_adapt(spotter: Any) -> bool:
    return spotter.classifier is None or hasattr(spotter.classifier, "adapt")


def _spotter_report(
    spotter: Any, data: RecordingSet, folds: list[SpotterFold], unit: str, verbose: bool
) -> Report:
    adaptation, by_group = EventAdaptation(), unit == GROUP
    on_held_out = adaptation.add if by_group and _can_adapt(spotter) else None
    parts = cross_validate_spotter(
        spotter, folds, by_group=by_group, verbose=verbose, on_held_out=on_held_out
    )
    whole, tested = total_score(parts.values()), [each for fold in folds for each in fold.test]
    classes = sorted({label for each in tested for *_, label in each.events})
    blocks = score_tables.event_scores(classes, whole.counts, data.metadata.rate)
    if by_group:
        blocks += score_tables.spotter_groups(parts) + score_tables.adapted_events(adaptation)
    if has_event_clips(tested):
        blocks.append(score_tables.CLIPS_NOTE)
    rows = [
        {GROUP if by_group else "fold": name, "events": each.n_true, **each.scores}
        for name, each in parts.items()
    ]
    notes = _notes_on_groups(unit, [each.group for each in data.recordings])
    return new_report(unit, len(folds), whole.scores | adaptation.scores, rows, blocks, notes)


def plan_validation(
    estimator: Any, data: Dataset, cv: int, by: str | None, normal: Any, random_state: int
) -> Callable[[Any, bool], Report]:
    """Make the folds. The result trains on them, given such an estimator and ``verbose``."""
    role, kfold = check_arguments(estimator, data, normal), splitter(cv, by, random_state)
    if role == "clusterer":
        name = type(estimator).__name__
        raise ValueError(mention(cv=...) + f" scores classifiers, and {name} is a clusterer")
    if role == "spotter":
        _, recordings, events = spotter_and_events(estimator, data)
        warn_of_copies(recordings.report)
        keys = [key for _, key in recordings.report.fingerprints]
        parts, unit = kfold.split_recordings(events, keys)

        def run_spotter(model: Any, verbose: bool) -> Report:
            spotter = clone(model).set_params(background=recordings.background)
            return _spotter_report(spotter, recordings, parts, unit, verbose)

        return run_spotter
    series = series_of(data)
    if role == "detector":
        is_normal = normal_series(series, normal)
        folds, unit = normal_folds(series, is_normal, kfold)
        if min(len(fold.train) for fold in folds) < tuning.FOLDS:
            raise ValueError(
                mention(cv=cv) + f" would leave a fold with fewer than {tuning.FOLDS} normal "
                "series to learn from; record more"
            )
    else:
        class_labels(series)
        folds, unit = series_folds(series, kfold)

    def run(model: Any, verbose: bool) -> Report:
        with trusting_layout(series):
            if role == "detector":
                return _detector_report(model, series, is_normal, folds, unit, verbose)
            return _classifier_report(model, series, folds, unit, verbose)

    return run


def cross_validate(
    estimator: Any,
    data: Dataset,
    cv: int = 5,
    by: str | None = None,
    *,
    normal: Any = None,
    random_state: int = 0,
    verbose: bool = False,
) -> Report:
    """Score an estimator on data that it has not seen, with folds that do not leak.

    No group, recording or time point lies on both sides of a fold, and neither do identical
    recordings. Where groups are held out, the report also says what a new one scores after three
    examples of each class. A warning says if a classifier is no better than chance.

    Parameters
    ----------
    estimator : classifier, PrototypeAnomalyDetector or EventSpotter
        It is cloned for each fold. A classifier may be another library's, or a pipeline. To score
        a model for a board, pass the one that `fit_dataset` gave, which has that board's budgets.
    data : Dataset
        The labelled data.
    cv : int, default=5
        The number of folds. With no more groups than this, each group is a fold.
    by : {"group", "recording", "run", "time"} or None, default=None
        What a fold holds out. None takes whole groups if they are known, and else recordings. A
        run is a stretch of one label. Runs and stretches of time score too well.
    normal : label, list of labels or None, default=None
        For a detector, the labels of normal running, as in `fit_dataset`.
    random_state : int, default=0
        Decides the folds. The estimator has its own.
    verbose : bool, default=False
        Whether to show a progress bar.

    Returns
    -------
    Report
        With ``scores`` and ``to_frame()``. It prints as the command's report does.

    See Also
    --------
    Dataset.splits : The same folds, for scikit-learn's tools.

    Examples
    --------
    >>> from aeon.datasets import load_basic_motions
    >>> from aeon_lvq import Dataset, ElasticLVQClassifier
    >>> data = Dataset(*load_basic_motions("train"))
    >>> report = cross_validate(ElasticLVQClassifier(random_state=0), data, cv=2)
    >>> report.scores["accuracy"] > 0.9, report.scores["largest_class_share"]
    (True, 0.25)
    """
    run = plan_validation(estimator, data, cv, by, normal, random_state)
    return run(estimator, check_verbose(verbose))
