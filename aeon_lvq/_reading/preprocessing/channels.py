"""Making the channels of all files agree, with each other and with a model."""

from collections import Counter
from collections.abc import Sequence

from aeon_lvq._reading.options import ReadRequest, find_column
from aeon_lvq._reading.report import ReadReport
from aeon_lvq._recordings.metadata import match_channels, plain_unit, respell_channels
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import counted, quote_all, quote_paths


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
                f"the file has {counted(count, 'channel')} with no names, so {name!r} is none "
                "of them; pass " + advice(channels=...) + f" as positions from 1 to {count}"
            )
    select_channels(recordings, [int(name) - 1 for name in wanted])


def wanted_rows(names: Sequence[str], request: ReadRequest) -> list[int] | None:
    """The channels that the caller or a model asks for, in a format that names them."""
    if wanted := request.options.wanted_channels:
        return [find_column(names, "channels", name) for name in wanted]
    expected = request.metadata.channels or ()
    respelt = respell_channels(names, expected)
    is_complete = expected and set(expected) <= set(respelt)
    return [respelt.index(name) for name in expected] if is_complete else None


def model_channel_order(
    found: Sequence[str] | None, expected: Sequence[str] | None, notes: Notes
) -> list[int] | None:
    """The index in ``found`` of each of a model's channels, or None to keep the order."""
    order = match_channels(expected, found, "the file", notes.warn)
    if expected and order is not None:
        what = f"the channels are matched to the model's by name: {quote_all(expected)}"
        notes.guess(what, advice(channels=...), sure=True)
    return order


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


def _has_channels_of(recording: RawRecording, reference: RawRecording) -> bool:
    found, names = recording.channels, reference.channels
    if found is None or names is None or found == names:
        return len(recording.values) == len(reference.values)
    return sorted(respell_channels(found, names, any_unit=False)) == sorted(names)


def odd_ones(
    firsts: list[RawRecording], among: list[RawRecording]
) -> tuple[RawRecording, list[RawRecording]]:
    """The first of ``among`` with the commonest channels, and those of ``firsts`` with others."""
    count = Counter(len(each.values) for each in among).most_common(1)[0][0]
    usual = [each for each in among if len(each.values) == count]
    kinds = [frozenset(map(str.casefold, each.channels or ())) for each in usual]
    named = Counter(filter(None, kinds))
    reference = usual[kinds.index(named.most_common(1)[0][0]) if named else 0]
    return reference, [each for each in firsts if not _has_channels_of(each, reference)]


def _refuse(odd: list[RawRecording], reference: RawRecording, report: ReadReport) -> None:
    shared = [
        name
        for name in reference.channels or ()
        if all(name.casefold() in map(str.casefold, each.channels or ()) for each in odd)
    ]
    remedy = (
        "pass " + advice(channels=",".join(shared))
        if shared
        else "pass " + advice(channels=...) + " by position"
    )
    others = f" (so do {quote_paths(each.file for each in odd[1:])})" if odd[1:] else ""
    with report.about(odd[0].file):
        raise ValueError(
            f"the file differs in its channels{others}: it has {_describe(odd[0])}, but "
            f"{reference.file!r} has {_describe(reference)}; leave it out with "
            + advice(path_pattern=...)
            + ", or "
            + remedy
        )


def _warn_of_units(firsts: list[RawRecording], report: ReadReport) -> None:
    seen: dict[str, tuple[str, str]] = {}
    for each in firsts:
        for name, unit in (each.units or {}).items():
            if not (plain_unit(unit) and name in (each.channels or ())):
                continue
            other, file = seen.setdefault(name.casefold(), (unit, each.file))
            if plain_unit(other) != plain_unit(unit):
                with report.about(each.file) as notes:
                    notes.warn(
                        f"the channel {name!r} is in {unit!r}, but in {file!r} it is in "
                        f"{other!r}; nothing is converted, so save all the files in one unit"
                    )
                return


def match_each_other(
    by_file: list[list[RawRecording]], wanted: list[str], report: ReadReport
) -> None:
    """Give every file the channels that most files have, in the order of the first of those."""
    firsts = [recordings[0] for recordings in by_file]
    reference, odd = odd_ones(firsts, firsts)
    # Channels that the caller picks by position are the same, whatever the files call them.
    if odd and not (wanted and all(map(str.isdecimal, wanted))):
        _refuse(odd, reference, report)
    _warn_of_units(firsts, report)
    names = reference.channels
    for recordings in by_file:
        found = recordings[0].channels
        if found == names or names is None:
            continue
        with report.about(recordings[0].file) as notes:
            if found is None:
                notes.warn(f"the channels have no names, and are taken to be {quote_all(names)}")
            elif not _has_channels_of(recordings[0], reference):
                notes.warn(f"the channels {quote_all(found)} are taken to be {quote_all(names)}")
            else:
                names_found = respell_channels(found, names)
                select_channels(recordings, [names_found.index(name) for name in names])
                notes.guess(
                    "channels are matched between files by name", advice(channels=...), sure=True
                )
        for recording in recordings:
            recording.channels = names
