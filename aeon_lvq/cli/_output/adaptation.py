"""What a new person gains from a few examples, as text. With nothing measured, there is no line."""

from aeon_lvq._evaluation.adaptation import EventAdaptation, SeriesAdaptation
from aeon_lvq._utils.text import counted
from aeon_lvq.cli._output.text import format_range


def _line(examples: list[int], measure: str, after: float, before: float, rest: str) -> list[str]:
    given = f"{format_range(examples)} example{'s' * (max(examples) > 1)}"
    return [
        f"a new group, after 'adapt' on its first {given} of each class:",
        f"{measure}: {after:.4f}, against {before:.4f} without them (on the other {rest})",
    ]


def format_adaptation(counts: SeriesAdaptation) -> list[str]:
    if not counts.examples:
        return []
    after, before = counts.right_after / counts.n_scored, counts.right_before / counts.n_scored
    return _line(counts.examples, "accuracy", after, before, f"{counts.n_scored:,} series")


def format_event_adaptation(counts: EventAdaptation) -> list[str]:
    if not counts.examples:
        return []
    events = counted(counts.before.found.total() + counts.before.missed.total(), "event")
    return _line(counts.examples, "event F1", counts.after.f1, counts.before.f1, events)
