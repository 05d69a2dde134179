"""Folds for cross-validation that never put one group, recording or point on both sides."""

import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from sklearn.model_selection import GroupKFold, LeaveOneGroupOut, StratifiedGroupKFold

from aeon_lvq._evaluation.stretches import (
    Origins,
    number_originals,
    recording_stretches,
    series_stretches,
)
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.events import AnnotatedRecording
from aeon_lvq._recordings.recording import fingerprint
from aeon_lvq._utils.messages import advice, either, joined, mention
from aeon_lvq._utils.text import counted, join_first, printable
from aeon_lvq._utils.warning import warn

# Some of the units that a fold keeps together. The others are "recording" and "run".
GROUP, FILE, STRETCH = "group", "file", "stretch of time"


NAME_GROUPS = either("groups, ", "") + advice(path_pattern=...) + " or " + advice(group_column=...)


class Fold(NamedTuple):
    """Indices of series. Those that share points with a test series are on neither side."""

    train: Array
    test: Array


class SpotterFold(NamedTuple):
    train: list[AnnotatedRecording]
    test: list[AnnotatedRecording]


def _units_per_class(y: Array, units: Array) -> Counter[Any]:
    return Counter(label for label, _ in set(zip(y.tolist(), units.tolist(), strict=True)))


def _max_folds(y: Array, units: Array) -> int:
    return max(_units_per_class(y, units).values())


def _unit_of_groups(y: Array, groups: Array, files: Array | None) -> str:
    """Groups that are each one file of one class are no groups, and must not be called so."""
    if files is None:
        return GROUP
    n_groups, parts = len(set(groups.tolist())), zip(groups, files, y, strict=True)
    if not n_groups == len(set(parts)) == len(set(files.tolist())):
        return GROUP
    warn(
        f"each of the {n_groups:,} groups is one file of one class, so only files are held out; if "
        "a person or a device has several files, they lie on both sides, which scores too well"
    )
    return FILE


def _labels_and_units(units: Sequence[Sequence[AnnotatedRecording]]) -> tuple[Array, Array]:
    """The label of each event, and the index of its unit. A recording with none has "" once."""
    pairs = [
        (label, index)
        for index, unit in enumerate(units)
        for each in unit
        for label in [event[2] for event in each.events] or [""]
    ]
    return np.array([label for label, _ in pairs]), np.array([index for _, index in pairs])


def _series_folds(tests: list[Array], origins: Origins) -> list[Fold]:
    return [Fold(np.flatnonzero(~origins.sharing_points(test)), test) for test in tests]


def _spotter_folds(
    data: Sequence[AnnotatedRecording], originals: Array, tests: list[Array]
) -> list[SpotterFold]:
    """``tests`` has the indices of each fold's recordings. Their copies are not trained on."""
    trains = (np.flatnonzero(~np.isin(originals, originals[test])) for test in tests)
    return [
        SpotterFold([data[index] for index in train], [data[index] for index in np.unique(test)])
        for train, test in zip(trains, tests, strict=True)
    ]


def _leave_two_classes(y: Array, folds: list[Fold]) -> bool:
    return all(len(set(y[fold.train].tolist())) > 1 for fold in folds)


def _leave_events(folds: list[SpotterFold]) -> bool:
    return all(any(each.events for each in fold.train) for fold in folds)


@dataclass(frozen=True)
class RecordingKFold:
    """Stratified folds of whole groups; else of whole recordings, or of smaller units.

    Each method returns the folds, and the name of the unit that was kept together.

    Parameters
    ----------
    n_splits : int
        With no more groups than this, each group is a fold.
    by : "group", "recording", "run", "time" or None, default=None
        The unit. None takes the largest that the data has enough of.
    random_state : int, default=0
    """

    n_splits: int
    by: str | None = None
    random_state: int = 0

    def split_series(
        self, y: Array, origins: Origins, *, are_windows: bool = False
    ) -> tuple[list[Fold], str]:
        """Windows are split by run only on request, as neighbouring ones are nearly copies."""
        if (tests := self._by_group(y, origins.groups)) and origins.groups is not None:
            if _leave_two_classes(y, folds := _series_folds(tests, origins)):
                unit = _unit_of_groups(y, origins.groups, origins.files)
                self._warn_of_lone_classes(y, origins.groups, unit)
                return folds, unit
            self._give_up_groups("a fold would be left with one class to learn")
        unit = self._series_unit(y, origins, are_windows)
        if unit == STRETCH:
            tests, units = series_stretches(y, origins, self.n_splits), np.empty(len(y), int)
            for number, test in enumerate(tests):
                units[test] = number
        else:
            units = origins.runs if unit == "run" else origins.recordings
            tests = self._stratify(y, units)
        if not _leave_two_classes(y, folds := _series_folds(tests, origins)):
            raise ValueError(
                self._option() + f" would leave a fold with one class to learn; "
                f"it needs two classes with more than one {unit} each"
            )
        self._warn_of_lone_classes(y, units, unit)
        return folds, unit

    def split_normal(self, is_normal: Array, origins: Origins) -> tuple[list[Fold], str]:
        """Folds for a detector. Each is consecutive in time, and trains only on normal series."""
        by_unit = {
            GROUP: np.zeros(len(is_normal)) if origins.groups is None else origins.groups,
            "recording": origins.recordings,
            "time": origins.places,
            "run": origins.runs,
        }
        counts = {unit: len(np.unique(units[is_normal])) for unit, units in by_unit.items()}
        enough = [u for u, count in counts.items() if count >= (2 if u == GROUP else self.n_splits)]
        unit = self.by or next(iter(enough), "time")
        if unit not in enough:
            if unit == GROUP:
                raise ValueError(mention(by=GROUP) + " needs normal series of several groups")
            have = counted(counts[unit], *(("series", "series") if unit == "time" else (unit,)))
            raise ValueError(self._option() + f" is too many folds for {have} of normal running")
        units, n_folds = by_unit[unit], min(self.n_splits, counts[unit])
        normal = np.unique(units[is_normal])
        parts = (np.array_split(each, n_folds) for each in (normal, np.setdiff1d(units, normal)))
        tests = [
            np.flatnonzero(np.isin(units, np.concatenate(p))) for p in zip(*parts, strict=True)
        ]
        folds = [
            Fold(train[is_normal[train]], test) for train, test in _series_folds(tests, origins)
        ]
        return folds, STRETCH if unit == "time" else unit

    def split_recordings(
        self, data: Sequence[AnnotatedRecording], fingerprints: Sequence[int] | None = None
    ) -> tuple[list[SpotterFold], str]:
        """Folds for a spotter. Identical recordings are known by their ``fingerprints``."""
        if self.by == "run":
            raise ValueError("a spotter has no runs to hold out; use " + advice(by="time"))
        keys = fingerprints or [fingerprint(each.recording.values) for each in data]
        originals = number_originals(np.array(keys))
        y, indices = _labels_and_units([[each] for each in data])
        names, is_event = [each.recording.group for each in data], y != ""
        groups = None if None in names else np.array(names)[indices]
        if (tests := self._by_group(y, groups, is_event)) and groups is not None:
            if _leave_events(folds := _spotter_folds(data, originals, [indices[t] for t in tests])):
                files = np.array([each.recording.name.partition("#")[0] for each in data])[indices]
                is_clip = all(each.is_clip and each.recording.name for each in data)
                unit = _unit_of_groups(y, groups, files if is_clip else None)
                self._warn_of_lone_classes(y[is_event], groups[is_event], unit)
                return folds, unit
            self._give_up_groups("a fold would be left with no events to learn")
        units, unit = originals[indices], "recording"
        most = _max_folds(y[is_event], units[is_event])
        are_clips = all(each.is_clip for each in data if each.events)
        if most >= self.n_splits and self.by != "time":
            folds = _spotter_folds(data, originals, [indices[t] for t in self._stratify(y, units)])
        elif self.by == "recording" or (are_clips and most < self.n_splits):
            raise self._too_few_error(most, unit, ["time"] * (not are_clips))
        else:
            firsts = np.unique(originals, return_index=True)[1]
            parts = recording_stretches([data[index] for index in firsts], self.n_splits)
            folds = [
                SpotterFold([each for part in parts if part is not test for each in part], test)
                for test in parts
            ]
            (y, units), unit = _labels_and_units(parts), STRETCH
        if not _leave_events(folds):
            raise ValueError(
                self._option() + " would leave a fold with no events to learn; record more"
            )
        self._warn_of_lone_classes(y[y != ""], units[y != ""], unit)
        return folds, unit

    def _by_group(
        self, y: Array, groups: Array | None, is_class: Array | None = None
    ) -> list[Array] | None:
        """The indices in each fold, or None if groups are not to be held out."""
        if self.by not in (None, GROUP):
            return None
        n_groups = 0 if groups is None else len(set(groups.tolist()))
        if groups is None or n_groups < 2:
            if self.by == GROUP:
                found = "only one" if n_groups else "none; name them with " + NAME_GROUPS
                raise ValueError(
                    mention(by=GROUP) + " needs several groups, but the data has " + found
                )
            return None
        kept = slice(None) if is_class is None else is_class
        if _max_folds(y[kept], groups[kept]) < 2:
            self._give_up_groups("no class occurs in two of them")
            return None
        if n_groups <= self.n_splits:
            return [test for _, test in LeaveOneGroupOut().split(y, y, groups)]
        if max(Counter(y.tolist()).values()) < self.n_splits:
            return [test for _, test in GroupKFold(self.n_splits).split(y, y, groups)]
        return self._stratify(y, groups)

    def _give_up_groups(self, cause: str) -> None:
        message = f"whole groups cannot be held out, as {cause}"
        if self.by == GROUP:
            raise ValueError(f"{message}; record each class in several groups")
        warn(f"{message}; so a group lies on both sides, which scores too well")

    def _series_unit(self, y: Array, origins: Origins, are_windows: bool) -> str:
        """The unit below the group that is asked for, or else that there are enough of."""
        can_stretch = len(np.unique(origins.places)) > len(np.unique(origins.recordings))
        if self.by == "time":
            if not can_stretch:
                raise ValueError(
                    mention(by="time")
                    + " needs recordings of several series; use "
                    + advice(cut=...)
                )
            return STRETCH
        units, unit = (
            (origins.runs, "run") if self.by == "run" else (origins.recordings, "recording")
        )
        if (most := _max_folds(y, units)) >= self.n_splits:
            return unit
        runs_would_do = _max_folds(y, origins.runs) >= self.n_splits and can_stretch
        takes_runs = runs_would_do and not are_windows
        takes_stretches = are_windows and can_stretch and most == 1 and not runs_would_do
        if self.by is not None or not (takes_runs or takes_stretches):
            raise self._too_few_error(most, unit, ["time"] * can_stretch + ["run"] * runs_would_do)
        instead = (
            "runs of one label" if takes_runs else "stretches of time (" + mention(by="time") + ")"
        )
        warn(
            "there are too few recordings for "
            + self._option()
            + ", so "
            + instead
            + " are held out "
            "instead; a new recording may score worse"
        )
        return "run" if takes_runs else STRETCH

    def _stratify(self, y: Array, units: Array) -> list[Array]:
        """The indices in each fold: whole units, with the classes spread evenly."""
        codes = np.unique(units, return_inverse=True)[1]
        shuffled = np.random.default_rng(self.random_state).permutation(codes.max() + 1)[codes]
        with warnings.catch_warnings():
            # A class need not be in every fold.
            warnings.filterwarnings("ignore", "The least populated class")
            splits = StratifiedGroupKFold(self.n_splits).split(y, y, shuffled)
            return [test for _, test in splits if len(test)]

    def _option(self) -> str:
        return mention(cv=self.n_splits)

    def _too_few_error(self, most: int, unit: str, smaller: list[str]) -> ValueError:
        other_data = "record more, or score other data" + either("", " with --test")
        held_out = {"time": "stretches of time", "run": "runs of one label"}
        remedies = ["use " + advice(cv=most) if most > 1 else other_data] + [
            advice(by=each) + f" holds out {held_out[each]} instead, which scores too well"
            for each in smaller
        ]
        return ValueError(
            self._option() + f" keeps each {unit} on one side, and no class has more than "
            f"{counted(most, unit)}; " + joined("; ", remedies)
        )

    def _warn_of_lone_classes(self, y: Array, units: Array, unit: str) -> None:
        counts = _units_per_class(y, units)
        if alone := sorted(printable(label) for label, count in counts.items() if count == 1):
            warn(
                f"a class in only one {unit} cannot be learned while that is held out, so under "
                + either("cross-validation", "--cv")
                + f" these count as wrong: {join_first(alone)}"
            )
