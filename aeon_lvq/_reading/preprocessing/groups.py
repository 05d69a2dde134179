"""Giving each recording its group: the person, animal, machine or day that it came from."""

from collections.abc import Sequence

from aeon_lvq._reading.files.file import Source
from aeon_lvq._reading.options import ReadRequest
from aeon_lvq._reading.paths.groups import groups_from_paths
from aeon_lvq._reading.report import ReadReport
from aeon_lvq._recordings.labels import group_key, normalize_label
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._utils.messages import advice, mention
from aeon_lvq._utils.text import quote

_OVERRIDE = advice(path_pattern=...) + ", or " + advice(group_column="none")


def _set_groups(read: list[Source], groups: Sequence[str | None]) -> None:
    for (_, recordings), group in zip(read, groups, strict=True):
        for recording in recordings:
            recording.group = group


def _are_the_labels(recordings: list[RawRecording]) -> bool:
    return all(each.label_runs == [(0, each.group)] for each in recordings)


def _warn_of_spellings(recordings: list[RawRecording], report: ReadReport) -> None:
    """One person under two names would lie on both sides of a fold."""
    alike: dict[object, str] = {}
    for group in sorted({each.group or "" for each in recordings}):
        # Single letters are groups in either case.
        key = group if len(group) == 1 and group.isalpha() else group_key(group)
        if (other := alike.setdefault(key, group)) != group:
            with report.about() as notes:
                notes.warn(
                    f"the groups {quote(other)} and {quote(group)} differ only in letter case or "
                    "the like, and count as two; spell them alike if they are one"
                )


def assign_groups(read: list[Source], request: ReadRequest, report: ReadReport) -> None:
    """Group recordings by the pattern, else by their column, else by a usual name in the path.

    Afterwards all have a group, or none has.
    """
    _choose_groups(read, request, report)
    _warn_of_spellings([recording for _, found in read for recording in found], report)


def _choose_groups(read: list[Source], request: ReadRequest, report: ReadReport) -> None:
    asked, files = request.options.group_column, [file for file, _ in read]
    recordings = [recording for _, found in read for recording in found]
    nothing: list[str | None] = [None] * len(read)
    if files[0].fields.group is not None:
        _set_groups(read, [file.fields.group for file in files])
        return
    lacking = [each for each in recordings if each.group is None]
    # A column that is the same everywhere, such as the logger's name, must not hide the paths.
    is_open = asked is None and len({each.group for each in recordings}) == 1
    n_series = sum(len(each.label_spans()) for each in recordings)
    from_paths = groups_from_paths(files, n_series) if is_open else []
    if from_paths:
        _guess_groups(read, from_paths, report)
    elif asked == "none" or (asked is None and _are_the_labels(recordings)):
        _set_groups(read, nothing)
    elif not lacking:
        for recording in recordings:
            recording.group = normalize_label(recording.group or "") or recording.group
    elif asked is not None or len(lacking) < len(recordings):
        with report.about(lacking[0].file) as notes:
            if asked is not None:
                raise ValueError(
                    mention(group_column=asked) + f" gives {lacking[0].location} no single group"
                )
            notes.warn(f"{lacking[0].location} has no group, though others do, so none is used")
        _set_groups(read, nothing)


def _guess_groups(read: list[Source], choices: list[list[str]], report: ReadReport) -> None:
    groups, *others = choices
    _set_groups(read, groups)
    if _are_the_labels([recording for _, found in read for recording in found]):
        _set_groups(read, [None] * len(read))
        return
    what = f"the group is the part of a path such as {quote(groups[0])}"
    what += "".join(f", and not {quote(other[0])}" for other in others)
    with report.about() as notes:
        notes.guess(what, _OVERRIDE, sure=not others)
