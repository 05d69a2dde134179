"""fit --normal, and the other commands on a detector."""

import re
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from cli.commands import error_line, invoke, output, rows, save, save_gestures
from sklearn.metrics import roc_auc_score

from aeon_lvq import PrototypeAnomalyDetector, load_model, read_dataset, save_model
from aeon_lvq._recordings.metadata import InputMetadata

CUT = 20
FIT = f"fit -o new.lvq --cut {CUT} --false-alarm-rate 0.1"


def running(n_windows, seed, period=10):
    """Two channels of a machine that hums."""
    hum = np.sin(2 * np.pi * np.arange(n_windows * CUT) / period)
    return (hum + np.random.default_rng(seed).normal(0, 0.1, (2, len(hum)))).round(3)


def windows(x):
    return np.array(np.split(x, x.shape[1] // CUT, axis=1))


NORMAL, MIXED = running(30, 0), np.hstack([running(6, 1), 3 * running(4, 2, period=3)]).round(3)


@cache
def detector():
    model = PrototypeAnomalyDetector(0.1, random_state=0).fit(windows(NORMAL))
    model._signal = InputMetadata(("u", "v"), 50.0, CUT)
    return model


@pytest.fixture(autouse=True)
def files(_empty_folder):
    save("pump.csv", NORMAL, "uv")
    save("mixed.csv", MIXED, "uv", label=np.repeat(["ok", "worn"], [6 * CUT, 4 * CUT]))
    save("bare.csv", MIXED, "uv")
    save_model(detector(), "d.lvq")


def test_fit_gives_pythons_detector_and_scores_it():
    lines = output(f"{FIT} pump.csv --normal --test mixed.csv").splitlines()
    assert load_model("new.lvq").threshold_ == detector().threshold_
    scores = detector().novelty_score(windows(MIXED))
    alarms = (scores[:6] > detector().threshold_).sum()
    assert lines[0].startswith(
        "new.lvq: PrototypeAnomalyDetector with 3 prototypes and a threshold"
    )
    assert lines[1:4] == [
        f"false alarms: {alarms / 6:.4f} ({alarms} of 6 normal series)",
        "detections: 1.0000 (4 of 4 anomalies)",
        f"area under the ROC curve: {roc_auc_score(np.arange(10) >= 6, scores):.4f}",
    ]
    assert lines[-1] == "Guessed: ok means normal running (--normal LABEL)"


def test_a_label_chooses_the_series_and_the_others_are_scored():
    x = np.hstack([NORMAL, MIXED[:, 6 * CUT :]])
    save("log.csv", x, "uv", label=np.repeat(["a", "b"], [30 * CUT, 4 * CUT]))
    report = output(f"{FIT} log.csv --normal a --cv 3")
    assert load_model("new.lvq").threshold_ == detector().threshold_
    assert re.search(r"3 folds, by stretch of time:\nfalse alarms: .* of 30 normal series", report)
    assert "detections: 1.0000 (4 of 4 anomalies)\narea under the ROC curve: 1.0000" in report
    assert "all of the labels mean normal" in invoke(f"{FIT} log.csv --normal").stderr


def test_a_path_after_normal_is_never_lost():
    output(f"{FIT} --normal pump.csv")
    assert load_model("new.lvq").metadata_["n_cases"] == 30
    assert "put it before --normal" in error_line(f"{FIT} --normal pump.csv mixed.csv")
    Path("ok").mkdir()
    assert "takes ok for a label" in invoke(f"{FIT} --normal ok mixed.csv").stderr


def test_predict_gives_a_score_and_a_verdict():
    found = rows("predict d.lvq bare.csv")
    assert list(found[0]) == ["start", "end", "score", "verdict"]
    scores = [float(row["score"]) for row in found]
    np.testing.assert_allclose(scores, detector().novelty_score(windows(MIXED)), rtol=1e-5)
    verdicts = np.array(["normal", "anomaly"])[detector().predict(windows(MIXED))]
    assert [row["verdict"] for row in found] == verdicts.tolist()
    assert invoke("predict d.lvq bare.csv").stderr.startswith("alarms: ")
    assert "(4 of 4 anomalies)" in invoke("predict d.lvq mixed.csv").stderr
    assert "(4 of 4 normal series)" in invoke("predict d.lvq mixed.csv --normal worn").stderr


@pytest.mark.parametrize("hop", ["", "--hop 7", "--hop 45"])
def test_live_rows_get_the_answers_of_a_file(hop):
    live = output(f"predict d.lvq - {hop}", input=Path("bare.csv").read_bytes())
    assert live == output(f"predict d.lvq bare.csv {hop}")


def test_no_live_window_spans_a_pause_or_an_absurd_value():
    times = np.r_[np.arange(50), 500 + np.arange(150)] / 50
    x = MIXED.copy()
    x[0, 75] = 1e300
    text = "time,u,v\n" + "".join(f"{t},{u},{v}\n" for t, u, v in zip(times, *x, strict=True))
    result = invoke("predict d.lvq -", input=text)
    starts = [float(line.split(",")[0]) for line in result.stdout.splitlines()[1:]]
    assert starts == [0, 0.4, 10, 10.8, 11.2, 11.6, 12, 12.4]
    assert "absurdly large" in result.stderr


def test_a_classifier_answers_live_rows_too():
    output(f"fit mixed.csv -o c.lvq --cut {CUT} --classifier kmeans")
    live = output("predict c.lvq - --proba", input=Path("bare.csv").read_bytes())
    assert live == output("predict c.lvq bare.csv --proba")


def test_adapt_learns_another_machine():
    save("other.csv", running(40, 3, period=4), "uv")
    assert output("adapt d.lvq other.csv -o new.lvq").endswith("adapted to 40 normal series\n")
    X = read_dataset("other.csv", cut=CUT)[0]
    expected = load_model("d.lvq").partial_fit(X).novelty_score(X)
    np.testing.assert_array_equal(load_model("new.lvq").novelty_score(X), expected)
    assert re.search(r"modes: +3 from the fit, and \d learned since", output("info new.lvq"))
    assert "some dozens" in invoke("adapt d.lvq mixed.csv --normal ok -o new.lvq").stderr


def test_info_export_and_plot():
    assert re.search(rf"threshold: +{detector().threshold_:.4g}", output("info d.lvq"))
    assert "call model_predict" in output("export d.lvq -o d.h")
    pytest.importorskip("matplotlib")
    output("plot d.lvq mixed.csv -o modes.svg")
    assert "mode 2" in Path("modes.svg").read_text()
    output("plot d.lvq mixed.csv --explain 9 -o why.svg")
    assert "Anomaly: the score" in Path("why.svg").read_text()


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("fit data/punch -o new.lvq", "add --normal"),
        ("fit pump.csv -o new.lvq --cut 20", "add --normal"),
        ("fit pump.csv -o new.lvq --normal", "with --cut"),
        ("fit -o new.lvq --normal", "Missing argument"),
        ("fit pump.csv -o new.lvq --classifier PrototypeAnomalyDetector", "add --normal"),
        (f"{FIT} mixed.csv", "needs --normal"),
        (f"{FIT} mixed.csv --normal fine", "the labels are ok, worn"),
        (f"{FIT} pump.csv --normal fine", "it has no labels"),
        (f"{FIT} pump.csv --normal --spot", "--window, not --cut"),
        ("fit pump.csv -o new.lvq --normal --spot", "give one of them"),
        ("fit pump.csv -o new.lvq --normal --classifier glvq", "--normal trains a detector"),
        (f"{FIT} pump.csv --normal --cv 31", "too many folds for 30 series"),
        (f"{FIT} pump.csv --normal --cv 2 --cv-by group", "several groups"),
        (f"{FIT} pump.csv --normal --quiet --max-bytes 9", "--max-bytes 9 is too few"),
        ("predict d.lvq bare.csv --proba", "no probabilities"),
        ("predict d.lvq mixed.csv --normal fine", "is no label"),
        ("predict d.lvq - bare.csv", "goes alone"),
        ("predict d.lvq bare.csv --baud 9600", "needs a serial port"),
        ("adapt d.lvq pump.csv -o new.lvq --max-bytes 99k", "has no use"),
        ("spot d.lvq bare.csv", "aeon-lvq predict"),
    ],
)
def test_a_mistake_is_one_line(command, message):
    save_gestures("data")
    assert message in error_line(command)
