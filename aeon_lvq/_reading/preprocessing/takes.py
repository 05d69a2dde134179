"""Joining the files of one take, which each hold a sensor, into one recording."""

import re
from collections import Counter, defaultdict
from dataclasses import replace

from aeon_lvq._reading.files.file import File, Source
from aeon_lvq._reading.options import ReadRequest, find_column
from aeon_lvq._reading.paths.names import STAMP
from aeon_lvq._reading.paths.sensors import take_of
from aeon_lvq._reading.preprocessing.alignment import align
from aeon_lvq._reading.preprocessing.channels import match_each_other, match_model, select_channels
from aeon_lvq._reading.report import ReadReport
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording, fingerprint, labels_of
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import counted, natural_key, quote_all, quote_paths

# Times over this many seconds are dates, and so tell takes apart.
_DATED = 1e8


# The files of a take, by their sensor in lower case.
_Take = dict[str, Source]


def _sensor(file: File) -> str:
    return (file.fields.sensor or "").casefold()


def _belongs_to(channel: str, sensor: str) -> bool:
    return f"{channel.casefold()}.".startswith(f"{sensor}.")


def plan_sensors(files: list[File], request: ReadRequest) -> tuple[list[File], ReadRequest]:
    """The files of the sensors that are wanted, and the request to read each of them with."""
    sensors, options = set(map(_sensor, files)), request.options
    wanted = options.wanted_channels or list(request.metadata.channels or ())
    owners = [{s for s in sensors if _belongs_to(name, s)} for name in wanted]
    if wanted and all(owners):
        files = [file for file in files if any(_sensor(file) in each for each in owners)]
        options = replace(options, channels=None)
    metadata = replace(request.metadata, channels=None)
    return files, replace(
        request, options=options, metadata=metadata, n_channels=None, joins_sensors=True
    )


def _without_copies(sources: list[Source], notes: Notes) -> list[Source]:
    """Without the files that repeat another's values under a longer form of its name."""

    def extends(copy: File, original: File) -> bool:
        one, other = ((file.fields.take or "").split("/") for file in (copy, original))
        pairs = zip(one, other, strict=False)
        stems = ((name.removesuffix(".zip"), part.removesuffix(".zip")) for name, part in pairs)
        return len(one) == len(other) and one != other and all(a.startswith(b) for a, b in stems)

    alike = defaultdict(list)
    for file, recordings in sources:
        alike[file.fields[:3], *(fingerprint(each.values) for each in recordings)].append(file)
    copies = [
        f.name for files in alike.values() for f in files if any(extends(f, g) for g in files)
    ]
    if copies:
        notes.warn(
            f"left out {counted(len(copies), 'file')} with the same values as another file of the "
            f"take: {quote_paths(copies)}"
        )
    left_out = set(copies)
    return [source for source in sources if source.file.name not in left_out]


def _overlap(one: _Take, other: _Take) -> bool:
    """Whether their clocks hold dates, and share over half of the shorter span."""
    a, b = (next(iter(take.values())).recordings[0].clock.times for take in (one, other))
    if a is None or b is None or a[0] < _DATED:
        return False
    return bool(min(a[-1], b[-1]) - max(a[0], b[0]) > min(a[-1] - a[0], b[-1] - b[0]) / 2)


def _warn_of_other_names(one: _Take, other: _Take, notes: Notes) -> None:
    files = [next(iter(take.values())).file for take in (one, other)]
    if len({STAMP.sub("", file.fields.take or "") for file in files}) > 1:
        notes.warn(
            f"{quote_paths(file.name for file in files)} differ in more than the sensor, but are "
            "joined, as no other file could go with them; if they are two takes, leave them out"
        )


def _find_takes(sources: list[Source], is_guess: bool, notes: Notes) -> list[_Take]:
    """Files are of one take if their names agree; or else, if their clocks do."""
    by_name: dict[str | None, _Take] = defaultdict(dict)
    for source in sources:
        take, sensor = by_name[source.file.fields.take], _sensor(source.file)
        if sensor in take:
            names = quote_paths([take[sensor].file.name, source.file.name])
            raise ValueError(
                f"{names} hold one sensor of one take; leave one out with "
                + advice(path_pattern=...)
            )
        take[sensor] = source
    by_kind: dict[object, list[_Take]] = defaultdict(list)
    for name, take in by_name.items():
        fields = next(iter(take.values())).file.fields
        by_kind[re.sub(r"\d", "", name or "") if is_guess else fields[:2]].append(take)
    n_sensors = len({_sensor(source.file) for source in sources})
    for takes in by_kind.values():
        are_one = not is_guess and sum(map(len, takes)) == len(set().union(*takes))
        partial = [take for take in takes if len(take) < n_sensors]
        for index, take in enumerate(partial):
            for other in partial[index + 1 :]:
                if not (take and other) or take.keys() & other:
                    continue
                if not _overlap(take, other):
                    if not are_one:
                        continue
                    _warn_of_other_names(take, other, notes)
                take.update(other)
                other.clear()
    return [take for take in by_name.values() if take]


def _complete_takes(takes: list[_Take], notes: Notes) -> tuple[list[_Take], list[str]]:
    """The takes that have all the sensors that most have; and those sensors."""
    counts = Counter(sensor for take in takes for sensor in take)
    sensors = sorted((s for s, count in counts.items() if 2 * count >= len(takes)), key=natural_key)
    complete = [take for take in takes if take.keys() >= set(sensors)]
    if not (sensors and complete) or (
        len(sensors) == 1 < len(counts) and max(map(len, takes)) == 1
    ):
        names = quote_paths(next(iter(take.values())).file.name for take in takes)
        raise ValueError(
            f"nothing tells which of the sensors' files are of one take ({names}); name them "
            "alike but for the sensor, or pick one sensor with " + advice(path_pattern=...)
        )
    if rare := sorted(counts.keys() - set(sensors)):
        notes.warn(f"left out the sensors that most takes lack: {quote_all(rare)}")
    if lacking := [take for take in takes if not take.keys() >= set(sensors)]:
        names = quote_paths(next(iter(take.values())).file.name for take in lacking)
        notes.warn(
            f"left out {counted(len(lacking), 'take')} without the sensor "
            f"{min(set(sensors) - lacking[0].keys())!r} or another: {names}; to keep them, pass "
            + advice(channels=...)
            + " with the names of the sensors that all have"
        )
    return complete, sensors


def _check_same_recording(parts: dict[str, RawRecording], take: dict[str, Source]) -> None:
    """The recordings of a take's files are paired in order, which their contents must confirm."""
    groups = {name: {part.group} - {None} for name, part in parts.items()}
    # Text that is the same throughout a file may only name its sensor.
    varied = [name for name in parts if len(labels_of(take[name].recordings) - {""}) > 1]
    labels = {name: labels_of([parts[name]]) - {""} for name in varied}
    for kind, found in (("group", groups), ("label", labels)):
        known = {name: values for name, values in found.items() if values}
        if known and not set.intersection(*known.values()):
            listed = ", ".join(
                f"{name} has the {kind} {min(map(str, each))!r}" for name, each in known.items()
            )
            raise ValueError(
                "the sensors' files do not hold the same recordings in the same order "
                f"({listed}); make them agree, or pick one sensor with " + advice(path_pattern=...)
            )


def _join(take: dict[str, Source], is_named: bool, notes: Notes) -> Source:
    """``take`` has each file by the name that its sensor is to have."""
    file = take_of(next(iter(take.values())).file)
    if len({len(source.recordings) for source in take.values()}) > 1:
        sizes = ", ".join(f"{name} has {len(each.recordings):,}" for name, each in take.items())
        raise ValueError(
            f"the sensors differ in their numbers of recordings ({sizes}); pass "
            + advice(id_column="none")
            + ", or pick one sensor with "
            + advice(path_pattern=...)
        )
    recordings = []
    for parts in zip(*(source.recordings for source in take.values()), strict=True):
        by_sensor = dict(zip(take, parts, strict=True))
        _check_same_recording(by_sensor, take)
        joined = align(by_sensor, notes)
        if is_named:
            joined.channels = tuple(
                f"{sensor}.{channel}"
                for sensor, part in zip(take, parts, strict=True)
                for channel in part.channels or range(1, len(part.values) + 1)
            )
        joined.joined_from = hash(tuple(fingerprint(part.values) for part in parts))
        joined.name = file.name + joined.name.removeprefix(joined.file)
        joined.file = file.name
        recordings.append(joined)
    return Source(file, recordings)


def _wanted_rows(channels: tuple[str, ...], wanted: list[str]) -> list[int]:
    """The name of a sensor stands for all its channels."""
    return [
        row
        for name in wanted
        for row in [k for k, each in enumerate(channels) if _belongs_to(each, name.casefold())]
        or [find_column(channels, "channels", name)]
    ]


def join_takes(
    sources: list[Source], request: ReadRequest, each: ReadRequest, report: ReadReport
) -> list[Source]:
    """A source for each take. ``each`` is the request that the single files were read with."""
    is_guess = "{sensor" not in (request.options.path_pattern or "")
    with report.about() as notes:
        takes, sensors = _complete_takes(
            _find_takes(_without_copies(sources, notes), is_guess, notes), notes
        )
    report.files = [take[sensor].file.name for take in takes for sensor in sensors]
    for sensor in sensors:
        by_file = [take[sensor].recordings for take in takes]
        match_each_other(by_file, each.options.wanted_channels, report)
    names = {sensor: takes[0][sensor].file.fields.sensor or "" for sensor in sensors}
    wanted = [] if each.options.channels else request.options.wanted_channels
    expected = request.metadata.channels
    is_named = (
        bool(sensors[1:] or wanted)
        or not is_guess
        or _belongs_to((expected or [""])[0], sensors[0])
    )
    joined = []
    for take in takes:
        with report.about(take_of(take[sensors[0]].file).name) as notes:
            source = _join({names[sensor]: take[sensor] for sensor in sensors}, is_named, notes)
            if wanted:
                rows = _wanted_rows(source.recordings[0].channels or (), wanted)
                select_channels(source.recordings, rows)
            match_model(source.recordings, expected, notes)
        joined.append(source)
    return joined
