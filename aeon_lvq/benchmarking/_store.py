"""The results folder: tsml-eval's files, with our settings as JSON on their second line."""

import json
import re
from collections.abc import Iterable
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np

from aeon_lvq import __version__
from aeon_lvq._utils.files import write_atomically

FORMAT_VERSION = 1

_SPLIT_FIELDS = ("protocol", "n_splits", "seed", "fingerprint")


@dataclass(frozen=True)
class Settings:
    """What decides the results of one classifier on one dataset."""

    classifier: str
    arguments: dict[str, Any]  # Those that the user gave.
    parameters: dict[str, Any]  # All of them, with the defaults.
    series: str | None  # The label that a run over prototype counts is a part of.
    protocol: str
    n_splits: int
    seed: int
    fingerprint: str
    partial: bool
    n_cases: int
    classes: list[str]


@dataclass(frozen=True)
class Outcome:
    """What one task measured. Classes are indices into ``Settings.classes``."""

    truth: np.ndarray
    predicted: np.ndarray
    probabilities: np.ndarray
    fit_ms: float
    predict_ms: float
    model_bytes: int | None
    n_prototypes: int | None = None


@dataclass(frozen=True)
class Result:
    """The summary of one result file."""

    label: str
    dataset: str
    split: int
    settings: Settings
    accuracy: float
    fit_ms: float
    predict_ms: float
    model_bytes: int | None
    n_test: int
    n_prototypes: int | None


def check_name(name: str, kind: str) -> str:
    """Refuse a name that cannot be both a folder and a field of tsml-eval's first line."""
    if (
        not isinstance(name, str)
        or not re.fullmatch(r"\w([\w .+-]*[\w+])?", name)
        or len(name.encode()) > 200
    ):
        raise ValueError(
            f"{name!r} cannot name a {kind}: use up to 200 letters, digits and, after the "
            "first, spaces and . _ + -"
        )
    return name


def write_result(
    folder: Path, label: str, dataset: str, split: int, settings: Settings, outcome: Outcome
) -> None:
    """Store one task's outcome, whole or not at all."""
    accuracy = float(np.mean(outcome.truth == outcome.predicted))
    extras = {
        "model_bytes": outcome.model_bytes,
        "n_prototypes": outcome.n_prototypes,
        "n_test": len(outcome.truth),
    }
    lines = [
        f"{dataset},{label},TEST,{split},MILLISECONDS,Written by aeon-lvq {__version__}",
        json.dumps({"format_version": FORMAT_VERSION, **asdict(settings), **extras}),
        f"{accuracy},{outcome.fit_ms:.4f},{outcome.predict_ms:.4f},-1,-1,"
        f"{len(settings.classes)},N/A,-1,-1",
    ]
    cases = zip(outcome.truth, outcome.predicted, outcome.probabilities.tolist(), strict=True)
    lines += [f"{true},{guess},,{','.join(map(repr, row))}" for true, guess, row in cases]
    path = folder / label / "Predictions" / dataset / f"testResample{split}.csv"
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, "\n".join(lines) + "\n")


def read_results(folder: Path) -> list[Result]:
    """Read every result in ``folder``."""
    paths = sorted(folder.glob("*/Predictions/*/testResample*.csv"))
    return [_read(path) for path in paths if re.fullmatch(r"testResample\d+", path.stem)]


def _read(path: Path) -> Result:
    try:
        _, second, third, *cases = path.read_text(encoding="utf-8").splitlines()
        header = json.loads(second)
        if header["format_version"] <= FORMAT_VERSION:
            accuracy, fit_ms, predict_ms = map(float, third.split(",")[:3])
            if len(cases) != header["n_test"] or not 0 <= accuracy <= 1:
                raise ValueError
            return Result(
                label=path.parents[2].name,
                dataset=path.parent.name,
                split=int(path.stem.removeprefix("testResample")),
                settings=Settings(**{f.name: header[f.name] for f in fields(Settings)}),
                accuracy=accuracy,
                fit_ms=fit_ms,
                predict_ms=predict_ms,
                model_bytes=header["model_bytes"],
                n_test=len(cases),
                n_prototypes=header.get("n_prototypes"),
            )
    except (ValueError, KeyError, TypeError):
        raise ValueError(
            f"{path} is damaged, or was not written by aeon-lvq; move it out of the folder"
        ) from None
    raise ValueError(f"{path} was written by a later release; upgrade aeon-lvq")


def check_compatible(entries: Iterable[tuple[str, str, Settings]]) -> None:
    """Refuse (label, dataset, settings) entries that may not share a folder.

    A dataset has one set of splits, and a label has one set of parameters on each dataset.
    """
    by_dataset: dict[str, Settings] = {}
    by_cell: dict[tuple[str, str], Settings] = {}
    for label, dataset, settings in entries:
        first = by_dataset.setdefault(dataset, settings)
        if change := _changes(
            *({f: getattr(s, f) for f in _SPLIT_FIELDS} for s in (first, settings))
        ):
            cause = "other data" if first.fingerprint != settings.fingerprint else "other splits"
            raise ValueError(
                f"the folder has results on {dataset} made with {cause} ({change}); "
                "use another results folder"
            )
        first = by_cell.setdefault((label, dataset), settings)
        if change := _changes(
            *({"class": s.classifier, **s.parameters} for s in (first, settings))
        ):
            raise ValueError(
                f"the folder has results of {label} on {dataset} made with other settings "
                f"({change}); label the variant, as in 'LABEL=NAME(...)', or delete "
                f"{Path(label, 'Predictions', dataset)} in the folder"
            )


def _changes(old: dict[str, Any], new: dict[str, Any]) -> str:
    # A parameter that a later release adds does not make earlier results stale.
    changed = [key for key in old if key in new and old[key] != new[key]]
    return "; ".join(f"{key} {old[key]!r}, not {new[key]!r}" for key in changed)
