"""A detector's alarms, to be shown. ``scores`` are multiples of the threshold."""

from collections import Counter

from aeon_lvq._evaluation.alarm_scores import AlarmScore
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._utils.display import Block, Table
from aeon_lvq._utils.messages import advice
from aeon_lvq._validation.labels import label_list
from aeon_lvq._workflow.normal import NormalLabels
from aeon_lvq._workflow.score_tables import MAX_TABLE_SIDE


def _share(name: str, count: int, total: int, noun: str) -> list[Block]:
    return [f"{name}: {count / total:.4f} ({count:,} of {total:,} {noun})"] if total else []


def alarm_scores(score: AlarmScore) -> list[Block]:
    lines = [
        *_share("false alarms", score.false_alarms, score.n_normal, "normal series"),
        *_share("detections", score.detections, score.n_anomalies, "anomalies"),
    ]
    if score.roc_auc is not None:
        lines.append(f"area under the ROC curve: {score.roc_auc:.4f}")
    return lines


def alarms_by(name: str, scores: Array, keys: Array) -> list[Block]:
    """A table of the alarms for each label or group, if there are several and not too many."""
    sizes, counts = Counter(label_list(keys)), Counter(label_list(keys[scores > 1]))
    rows = [[key, f"{size:,}", f"{counts[key]:,}"] for key, size in sorted(sizes.items())]
    is_useful = 1 < len(rows) <= 2 * MAX_TABLE_SIDE
    return [Table([[name, "series", "alarms"], *rows])] if is_useful else []


def alarms(scores: Array, y: Array | None, normal: NormalLabels | None) -> list[Block]:
    table = [] if y is None else alarms_by("label", scores, y)
    if y is None or normal is None:
        hint = "To score these alarms, name the label of normal running with " + advice(normal=...)
        total = _share("alarms", int((scores > 1).sum()), len(scores), "series")
        return [*total, *table, hint + "."] if table else total
    blocks = alarm_scores(AlarmScore.of(scores, normal.mask(y))) + table
    return [*blocks, "Guessed: " + normal.guess.message] if normal.guess else blocks
