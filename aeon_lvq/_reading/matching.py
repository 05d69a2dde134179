"""Making the takes of all files agree in channels and rate, with each other and with a model."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from statistics import median_low

from aeon_lvq._reading.report import Notes, Report
from aeon_lvq._reading.take import Take
from aeon_lvq._recordings.metadata import match_channels
from aeon_lvq._utils.text import counted, quote_all

# A phone's rate wanders by a few percent from one take to the next.
_SAME_RATE = 1.1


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


def common_rate(takes: list[Take], report: Report, *, required: bool) -> float | None:
    """The rate that all takes with a clock share, or None."""
    by_file = defaultdict(list)
    for take in takes:
        if take.rate:
            by_file[take.file].append(take.rate)
    if not by_file:
        return None
    usual = median_low(rate for rates in by_file.values() for rate in rates)

    def differs(rate: float) -> bool:
        return not 1 / _SAME_RATE <= rate / usual <= _SAME_RATE

    odd = [file for file, rates in by_file.items() if any(map(differs, rates))]
    if not odd:
        return usual
    rate = next(filter(differs, by_file[odd[0]]))
    remedy = f"pass rate={round(usual, 6 if usual < 1 else 1):g} to resample them all"
    files = [file for file in odd if differs(median_low(by_file[file]))]
    with report.about((files or odd)[0]) as notes:
        if not files or len(by_file) == 1:
            notes.warn(f"some series are at {rate:g} Hz and others at {usual:g} Hz; {remedy}")
            return None
        model = next(file for file, rates in by_file.items() if usual in rates)
        others = f" (so do {quote_all(files[1:])})" if files[1:] else ""
        message = (
            f"the file differs in its rate{others}: it is at {median_low(by_file[files[0]]):g} "
            f"Hz, but {model!r} is at {usual:g} Hz; {remedy}"
        )
        if required:
            raise ValueError(message)
        notes.warn(message)
    return None
