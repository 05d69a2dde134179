"""``aeon-lvq fit``."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from aeon_lvq.cli._output import OUTPUT_FILE, check_output
from aeon_lvq.cli._reading import INPUT_FILE, read_file, reading_options
from aeon_lvq.cli._scoring import check_channels, score
from aeon_lvq.cli._text import counted, points


def _build(text: str, defaults: dict[str, Any]) -> Any:
    """An estimator that can be saved, with those ``defaults`` that ``text`` leaves open."""
    from aeon_lvq._storage.estimators import store_arguments
    from aeon_lvq._storage.states import STATES
    from aeon_lvq.benchmarking._specification import SHORT_NAMES, parse_classifier

    specification = parse_classifier(text)
    short = {name: target.removeprefix("aeon_lvq:") for name, target in SHORT_NAMES.items()}
    name = short.get(specification.name, specification.name)
    if name not in STATES:
        usable = ", ".join(word for word, target in short.items() if target in STATES)
        raise ValueError(
            f"{specification.name!r} is not an estimator that a model file can hold; use {usable}, "
            "or the class name of any estimator of aeon-lvq"
        )
    model = replace(specification, name=f"aeon_lvq:{name}").build()
    left_open = model.get_params().keys() - specification.arguments.keys()
    model.set_params(**{key: value for key, value in defaults.items() if key in left_open})
    store_arguments(model)
    return model


def _require_labels(y: object, path: Path) -> None:
    if y is None:
        raise ValueError(f"{path} has no labels; name their column with --label-column")


@click.command()
@click.argument("train", type=INPUT_FILE)
@click.option(
    "-o", "--out", required=True, type=OUTPUT_FILE, metavar="MODEL", help="Model file to write."
)
@click.option(
    "--classifier",
    metavar="NAME",
    default="elastic",
    show_default=True,
    help="NAME, or 'NAME(ARGUMENT=VALUE, ...)'.",
)
@click.option("--test", type=INPUT_FILE, help="Labelled data to score the model on.")
@click.option("--seed", default=0, show_default=True, help="The estimator's random_state.")
@click.option("--jobs", default=1, show_default=True, help="Threads; -1 for one a core.")
@click.option("--quiet", is_flag=True, help="Show no progress.")
@reading_options
def fit(
    train: Path,
    out: Path,
    classifier: str,
    test: Path | None,
    seed: int,
    jobs: int,
    quiet: bool,
    reading: dict[str, Any],
) -> None:
    """Train a model on a data file, and save it.

    TRAIN is a .ts, .arff, .csv, .tsv, .txt, .xlsx, .npy or .npz file. Its layout is detected;
    the options from --label-column on settle what is ambiguous, for the test file too.

    NAME is elastic, glvq, alvq, slvq, kmeans, rglvq, 1-nn, or the class name of any estimator
    of aeon-lvq. The clusterers, such as NeuralGas, need no labels.

    \b
    Examples:
      aeon-lvq fit train.csv -o model.lvq --test test.csv
      aeon-lvq fit train.csv -o small.lvq --classifier 'glvq(window=0.1)'
      aeon-lvq fit log.xlsx -o model.lvq --id-column run --label-column state
    """
    check_output(out, train, test)
    model = _build(classifier, {"random_state": seed, "n_jobs": jobs, "verbose": not quiet})
    X, y, _ = read_file(train, reading)
    if hasattr(model, "classes_"):
        _require_labels(y, train)
    if test:
        X_test, y_test, _ = read_file(test, reading)
        _require_labels(y_test, test)
        check_channels(X_test, test, len(X[0]))
    if not quiet:
        channels = counted(len(X[0]), "channel")
        click.echo(f"{train}: {len(X):,} series, {channels}, {points(X)}", err=True)

    from aeon_lvq.io import save_model

    model.fit(X, y)
    if hasattr(model, "verbose"):
        # The progress bar belongs to this run, not to whoever loads the model.
        model.verbose = False
    save_model(model, out)
    prototypes = counted(len(model.prototypes_), "prototype")
    click.echo(f"{out}: {type(model).__name__} with {prototypes}")
    if test and y_test is not None:
        click.echo(score(model, y_test, model.predict(X_test)))
