"""Making the takes of all files agree in channels and rate, with each other and with a model."""

from collections import Counter
from collections.abc import Sequence

from aeon_lvq._recordings.metadata import match_channels
from aeon_lvq._recordings.recording import Take
from aeon_lvq._recordings.report import Notes, Report
from aeon_lvq._utils.text import counted, quote_all


def pick(takes: list[Take], rows: Sequence[int]) -> None:
    for take in takes:
        take.values = take.values[list(rows)]
        take.channels = take.channels and tuple(take.channels[row] for row in rows)


def pick_by_position(takes: list[Take], wanted: list[str]) -> None:
    """The ``channels`` option, for a format whose channels have no names."""
    count = min(len(take.values) for take in takes)
    for name in wanted:
        if not (name.isdecimal() and 1 <= int(name) <= count):
            raise ValueError(
                f"the file has {counted(count, 'channel')} with no names, so {name!r} is none of "
                f"them; pass channels as positions from 1 to {count}"
            )
    pick(takes, [int(name) - 1 for name in wanted])


def _respelt(names: Sequence[str], like: Sequence[str]) -> list[str]:
    """The names, in the letter case that ``like`` gives them."""
    known = {name.casefold(): name for name in like if name not in names}
    return [name if name in like else known.pop(name.casefold(), name) for name in names]


def match_model(takes: list[Take], expected: Sequence[str] | None, notes: Notes) -> None:
    """Put one file's channels in the order of a model's."""
    found = takes[0].channels
    if expected is None or found is None:
        return
    rows = match_channels(expected, _respelt(found, expected), "the file", notes.warn)
    if rows is not None:
        pick(takes, rows)
        notes.guess(
            f"the channels are matched to the model's by name: {quote_all(expected)}", "channels"
        )
    for take in takes:
        take.channels = tuple(expected)


def _describe(take: Take) -> str:
    count = counted(len(take.values), "channel")
    return f"{count} ({quote_all(take.channels)})" if take.channels else f"{count} with no names"


def _kind(take: Take) -> tuple[int, frozenset[str]]:
    return len(take.values), frozenset(name.casefold() for name in take.channels or ())


def match_each_other(by_file: list[list[Take]], report: Report) -> None:
    """Give every file the channels of most, in the order of the first of those."""
    firsts = [takes[0] for takes in by_file]
    kinds = [_kind(take) for take in firsts]
    count = Counter(count for count, _ in kinds).most_common(1)[0][0]
    named = Counter(kind for kind in kinds if kind[0] == count and kind[1])
    usual = named.most_common(1)[0][0] if named else (count, frozenset())
    model = firsts[kinds.index(usual)]
    odd = [t for t, kind in zip(firsts, kinds, strict=True) if kind not in (usual, (count, set()))]
    if odd:
        shared = [n for n in model.channels or () if all(n.casefold() in k for _, k in kinds)]
        remedy = f"pass channels={','.join(shared)!r}" if shared else "pass channels by position"
        others = f" (so do {quote_all(take.file for take in odd[1:])})" if odd[1:] else ""
        with report.about(odd[0].file):
            raise ValueError(
                f"the file differs in its channels{others}: it has {_describe(odd[0])}, but "
                f"{model.file!r} has {_describe(model)}; leave it out, or {remedy}"
            )
    names = model.channels
    for takes in by_file:
        found = takes[0].channels
        if found == names or names is None:
            continue
        with report.about(takes[0].file) as notes:
            if found is None:
                notes.warn(f"the channels have no names, and are taken to be {quote_all(names)}")
            else:
                spelt = _respelt(found, names)
                pick(takes, [spelt.index(name) for name in names])
                notes.guess("channels are matched between files by name", "channels")
        for take in takes:
            take.channels = names
