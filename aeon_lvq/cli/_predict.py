"""``aeon-lvq predict``."""

from pathlib import Path
from typing import Any

import click

from aeon_lvq._utils.files import write_atomically
from aeon_lvq._utils.spreadsheet import to_csv
from aeon_lvq.cli._output import OUTPUT_FILE, check_output
from aeon_lvq.cli._reading import INPUT_FILE, read_file, reading_options
from aeon_lvq.cli._scoring import check_channels, score


@click.command()
@click.argument("model_file", metavar="MODEL", type=INPUT_FILE)
@click.argument("data", type=INPUT_FILE)
@click.option("-o", "--out", type=OUTPUT_FILE, help="CSV file to write instead of standard output.")
@click.option("--proba", is_flag=True, help="Add a column for the probability of each class.")
@click.option("--jobs", default=1, show_default=True, help="Threads; -1 for one a core.")
@reading_options
def predict(
    model_file: Path, data: Path, out: Path | None, proba: bool, jobs: int, reading: dict[str, Any]
) -> None:
    """Predict the label of each series in a data file, as CSV.

    If DATA has an id column, so has the output. If it has labels, the accuracy and a
    confusion table go to standard error. A clusterer predicts cluster numbers.

    \b
    Examples:
      aeon-lvq predict model.lvq new.csv
      aeon-lvq predict model.lvq new.csv --proba -o predictions.csv
      aeon-lvq predict model.lvq values.txt --label-column none
    """
    from aeon_lvq.io import load_model

    if out:
        check_output(out, model_file, data)
    model = load_model(model_file)
    model.n_jobs = jobs
    X, y, ids = read_file(data, reading)
    check_channels(X, data, model.metadata_["n_channels"])

    columns: dict[str, list[Any]] = {"id": ids} if ids else {}
    if proba:
        chances = model.predict_proba(X)
        classes, predictions = range(chances.shape[1]), chances.argmax(axis=1)
        if hasattr(model, "classes_"):
            classes, predictions = model.classes_.tolist(), model.classes_[predictions]
        columns["prediction"] = predictions.tolist()
        columns |= zip((f"proba_{each}" for each in classes), chances.T.tolist(), strict=True)
    else:
        predictions = model.predict(X)
        columns["prediction"] = predictions.tolist()

    # As bytes, so that the locale changes neither the encoding nor the line ends.
    content = to_csv([columns, *zip(*columns.values(), strict=True)]).encode()
    if out:
        write_atomically(out, content)
    else:
        click.echo(content, nl=False)
    if y is not None:
        click.echo(score(model, y, predictions), err=True)
