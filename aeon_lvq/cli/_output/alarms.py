"""A detector's alarms as text."""

from collections import Counter

from aeon_lvq._evaluation.alarm_scores import AlarmScore
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.labels import label_list
from aeon_lvq.cli._input.normal import NormalLabels
from aeon_lvq.cli._output.scores import MAX_TABLE_SIDE
from aeon_lvq.cli._output.text import format_table


def _share(name: str, count: int, total: int, noun: str) -> list[str]:
    return [f"{name}: {count / total:.4f} ({count:,} of {total:,} {noun})"] if total else []


def format_alarm_score(score: AlarmScore) -> str:
    lines = [
        *_share("false alarms", score.false_alarms, score.n_normal, "normal series"),
        *_share("detections", score.detections, score.n_anomalies, "anomalies"),
    ]
    if score.roc_auc is not None:
        lines.append(f"area under the ROC curve: {score.roc_auc:.4f}")
    return "\n".join(lines)


def format_alarms_by(name: str, scores: Array, keys: Array) -> list[str]:
    """A table of the alarms for each label or group, if there are several and not too many."""
    sizes, alarms = Counter(label_list(keys)), Counter(label_list(keys[scores > 1]))
    rows = [[key, f"{size:,}", f"{alarms[key]:,}"] for key, size in sorted(sizes.items())]
    is_useful = 1 < len(rows) <= 2 * MAX_TABLE_SIDE
    return [format_table([[name, "series", "alarms"], *rows])] * is_useful


def format_alarms(scores: Array, y: Array | None, normal: NormalLabels | None) -> str:
    """``scores`` are multiples of the threshold."""
    table = [] if y is None else format_alarms_by("label", scores, y)
    if y is None or normal is None:
        hint = ["To score these alarms, name the label of normal running with --normal."]
        total = _share("alarms", int((scores > 1).sum()), len(scores), "series")
        return "\n".join(total + table + hint * bool(table))
    guessed = [f"Guessed: {normal.guess}"] * bool(normal.guess)
    return "\n".join([format_alarm_score(AlarmScore.of(scores, normal.mask(y))), *table, *guessed])
