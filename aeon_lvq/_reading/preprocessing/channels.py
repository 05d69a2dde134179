"""Making the channels of all files agree, with each other and with a model."""

from collections import Counter
from collections.abc import Sequence

from aeon_lvq._recordings.metadata import in_same_case
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._recordings.report import Notes, ReadReport
from aeon_lvq._recordings.schema import model_channel_order
from aeon_lvq._utils.text import counted, quote_all


def select_channels(recordings: list[RawRecording], rows: Sequence[int]) -> None:
    """Keep only these channels, in this order."""
    for recording in recordings:
        recording.values = recording.values[list(rows)]
        recording.channels = recording.channels and tuple(recording.channels[row] for row in rows)


def select_by_position(recordings: list[RawRecording], wanted: list[str]) -> None:
    """Apply the ``channels`` option to a format whose channels have no names."""
    count = min(len(recording.values) for recording in recordings)
    for name in wanted:
        if not (name.isdecimal() and 1 <= int(name) <= count):
            raise ValueError(
                f"the file has {counted(count, 'channel')} with no names, so {name!r} is none of "
                f"them; pass channels as positions from 1 to {count}"
            )
    select_channels(recordings, [int(name) - 1 for name in wanted])


def match_model(
    recordings: list[RawRecording], expected: Sequence[str] | None, notes: Notes
) -> None:
    """Put one file's channels in the order of a model's."""
    found = recordings[0].channels
    if expected is None or found is None:
        return
    if (order := model_channel_order(found, expected, notes)) is not None:
        select_channels(recordings, order)
    for recording in recordings:
        recording.channels = tuple(expected)


def _describe(recording: RawRecording) -> str:
    count = counted(len(recording.values), "channel")
    return (
        f"{count} ({quote_all(recording.channels)})"
        if recording.channels
        else f"{count} with no names"
    )


def _kind(recording: RawRecording) -> tuple[int, frozenset[str]]:
    return len(recording.values), frozenset(name.casefold() for name in recording.channels or ())


def match_each_other(by_file: list[list[RawRecording]], report: ReadReport) -> None:
    """Give every file the channels that most files have, in the order of the first of those."""
    firsts = [recordings[0] for recordings in by_file]
    kinds = [_kind(recording) for recording in firsts]
    count = Counter(count for count, _ in kinds).most_common(1)[0][0]
    named = Counter(kind for kind in kinds if kind[0] == count and kind[1])
    usual = named.most_common(1)[0][0] if named else (count, frozenset())
    reference = firsts[kinds.index(usual)]
    odd = [t for t, kind in zip(firsts, kinds, strict=True) if kind not in (usual, (count, set()))]
    if odd:
        shared = [n for n in reference.channels or () if all(n.casefold() in k for _, k in kinds)]
        remedy = f"pass channels={','.join(shared)!r}" if shared else "pass channels by position"
        others = f" (so do {quote_all(recording.file for recording in odd[1:])})" if odd[1:] else ""
        with report.about(odd[0].file):
            raise ValueError(
                f"the file differs in its channels{others}: it has {_describe(odd[0])}, but "
                f"{reference.file!r} has {_describe(reference)}; leave it out, or {remedy}"
            )
    names = reference.channels
    for recordings in by_file:
        found = recordings[0].channels
        if found == names or names is None:
            continue
        with report.about(recordings[0].file) as notes:
            if found is None:
                notes.warn(f"the channels have no names, and are taken to be {quote_all(names)}")
            else:
                names_found = in_same_case(found, names)
                select_channels(recordings, [names_found.index(name) for name in names])
                notes.guess("channels are matched between files by name", "channels")
        for recording in recordings:
            recording.channels = names
