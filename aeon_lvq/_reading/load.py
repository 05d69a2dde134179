"""Taking the files through the steps from paths to labelled recordings that agree."""

import io
from collections import defaultdict
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace

import numpy as np

from aeon_lvq._reading.files.discovery import Paths, as_names, files_above, find_files
from aeon_lvq._reading.files.file import File, Source
from aeon_lvq._reading.files.side_files import side_file_test
from aeon_lvq._reading.formats.channel_files import find_channel_files, read_channel_files
from aeon_lvq._reading.formats.edge_impulse import LABEL_LIST, apply_label_lists
from aeon_lvq._reading.formats.frames import as_pandas, is_pandas
from aeon_lvq._reading.formats.registry import FORMATS
from aeon_lvq._reading.formats.wfdb_records import companions
from aeon_lvq._reading.label_tables import LabelTable, find_label_tables, join_labels
from aeon_lvq._reading.load_file import finish_file, read_files
from aeon_lvq._reading.options import ReadRequest
from aeon_lvq._reading.paths.pattern import PathPattern, select_files
from aeon_lvq._reading.paths.sensors import mark_sensors, warn_of_sensors
from aeon_lvq._reading.preprocessing.channels import match_each_other, odd_ones
from aeon_lvq._reading.preprocessing.groups import assign_groups
from aeon_lvq._reading.preprocessing.labels import assign_labels
from aeon_lvq._reading.preprocessing.takes import join_takes, plan_sensors
from aeon_lvq._reading.report import ReadReport
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording, fingerprint
from aeon_lvq._utils.text import printable, quote_paths


def _without_companions(files: list[File], report: ReadReport) -> list[File]:
    """Without the files that are part of a WFDB record, and the labels that lie beside a sound."""
    for index, file in enumerate(files):
        is_named_signal = file.depth is None and file.suffix == ".dat"
        if is_named_signal and (header := file.beside(f"{file.stem}.hea")):
            files[index] = replace(header, root=file.root)
    files = list({file.name: file for file in files}.values())
    parts = set()
    for file in files:
        if file.suffix == ".hea":
            with report.about(file.name):
                parts |= {
                    file.name.removesuffix(file.parts[-1]) + name for name in companions(file)
                }
    report.skipped = [each for each in report.skipped if each[0] not in parts]
    sounds = {(file.parts[:-1], file.stem) for file in files if file.suffix == ".wav"}
    for file in files if sounds else ():
        if (
            file.depth is not None
            and file.suffix == ".txt"
            and (file.parts[:-1], file.stem) in sounds
        ):
            parts.add(file.name)
            report.skipped.append((file.name, "about the sound beside it"))
    return [file for file in files if file.name not in parts]


def _without_odd_side_files(
    read: list[Source], may_be_side_file: Callable[[File], bool], report: ReadReport
) -> list[Source]:
    firsts = [recordings[0] for _, recordings in read]
    if not odd_ones(firsts, firsts)[1]:
        return read
    certain = [recordings[0] for file, recordings in read if not may_be_side_file(file)]
    odd = {each.file for each in odd_ones(firsts, certain or firsts)[1]}
    skipped = [
        file.name for file, _ in read if certain and file.name in odd and may_be_side_file(file)
    ]
    for name in skipped:
        report.skip(name, "its columns are not those of the data")
    return [source for source in read if source.file.name not in skipped]


def _warn_of_duplicates(files: list[File], notes: Notes) -> None:
    """Warn if a folder holds one dataset in two formats, or both its TRAIN and TEST files."""
    by_stem = defaultdict(list)
    for file in files:
        if file.depth is not None:
            by_stem[file.parts[:-1], file.stem].append(file.name)
    for (folder, stem), names in by_stem.items():
        if stem.endswith("_TRAIN"):
            names = names + by_stem.get((folder, stem.removesuffix("TRAIN") + "TEST"), [])
        if len(names) > 1:
            notes.warn(f"all of {quote_paths(names)} were read; pass one of them to read it alone")
            return


def _read_channel_files(
    files: list[File], request: ReadRequest, report: ReadReport
) -> list[Source]:
    """The series of a set that has a file for each channel; empty if this is no such set."""
    read = [read_channel_files(each, request, report) for each in find_channel_files(files)]
    for source in read:
        with report.about(source.file.name) as notes:
            finish_file(source, request, notes)
    others = [file for file in files if read and file.name not in report.files]
    report.skipped += [(file.name, "no channel of the series") for file in others]
    return read


def _read_sources(
    files: list[File], request: ReadRequest, report: ReadReport, progress: bool
) -> list[Source]:
    """The recordings of each file, or of each take that has a file for each sensor."""
    if read := _read_channel_files(files, request, report):
        return read
    with report.about() as notes:
        files = mark_sensors(files, notes)
    may_be_side_file = side_file_test(files)
    if any(file.fields.sensor for file in files):
        files, each = plan_sensors(files, request)
        # The files of one sensor share a layout, which is then inferred only once.
        by_sensor = sorted(files, key=lambda file: file.fields.sensor or "")
        read = read_files(by_sensor, each, may_be_side_file, report, progress)
        places = {file.name: place for place, file in enumerate(files)}
        read.sort(key=lambda source: places[source.file.name])
        return read and join_takes(read, request, each, report)
    read = read_files(files, request, may_be_side_file, report, progress)
    read = read and _without_odd_side_files(read, may_be_side_file, report)
    report.files = [file.name for file, _ in read]
    with report.about() as notes:
        for check in (_warn_of_duplicates, warn_of_sensors):
            check([file for file, _ in read], notes)
    return read


def _frames_as_files(paths: Paths) -> list[File]:
    """Empty unless the caller has given data frames."""
    given = list(paths) if isinstance(paths, list | tuple) else [paths]
    frames = list(map(as_pandas, given))
    if not all(map(is_pandas, frames)) or getattr(paths, "dtype", np.dtype(float)).kind == "O":
        # A column of text holds paths.
        return []
    names = [f"data frame {k}" for k in range(len(frames))] if frames[1:] else ["the data frame"]
    return [
        File(name, ("", str(number)), 0, io.BytesIO, relative_paths=("",), frame=frame)
        for number, (name, frame) in enumerate(zip(names, frames, strict=False))
    ]


def _beside_label_tables(request: ReadRequest, tables: list[LabelTable]) -> ReadRequest:
    """The request for the data, which need not have the columns that the tables have."""
    options = request.options
    for option, column in [("label_column", t.label) for t in tables] + [
        ("group_column", t.group) for t in tables
    ]:
        if column and column.name.casefold() == (getattr(options, option) or "").casefold():
            options = replace(options, **{option: None})  # type: ignore[arg-type]
    return replace(request, options=options, labels="unused") if tables else request


def _read_paths(
    paths: Paths, request: ReadRequest, report: ReadReport, progress: bool
) -> list[Source]:
    """The recordings of each file, with the labels that other files give them."""
    options, found = request.options, _frames_as_files(paths)
    names = [file.name for file in found] or as_names(paths)
    report.source = printable(names[0]) + (f" and {len(names) - 1:,} more" if names[1:] else "")
    with report.about():
        pattern = None if options.path_pattern is None else PathPattern(options.path_pattern)
    with ExitStack() as stack:
        found = found or find_files(
            names, [*FORMATS, LABEL_LIST], stack, report, opens_zips=bool(pattern)
        )
        files = _without_companions([file for file in found if file.suffix != LABEL_LIST], report)
        tables = find_label_tables(files, options)
        files = [file for file in files if all(file is not table.file for table in tables)]
        if pattern:
            with report.about() as notes:
                files = select_files(files, pattern, bool(names[1:] or request.n_channels), notes)
        for_data = _beside_label_tables(replace(request, several_files=len(files) > 1), tables)
        read = _read_sources(files, for_data, report, progress)
        if options.label_column != "none" and not options.labels_are_in_paths:
            lists = [file for file in found if file.suffix == LABEL_LIST]
            lists = lists or files_above(files, "info" + LABEL_LIST)
            read = apply_label_lists(lists, read, not (request.whole or request.n_channels), report)
            join_labels(read, tables, report)
    if not read:
        skipped = f"; {report.warnings[0]}" if report.skipped else ""
        raise ValueError(f"{', '.join(names)}: there is no data file in it{skipped}")
    return read


def load_recordings(
    paths: Paths, request: ReadRequest, report: ReadReport, progress: bool
) -> list[RawRecording]:
    """The recordings in all the files, with their labels and groups, and one set of channels."""
    read, options = _read_paths(paths, request, report, progress), request.options
    match_each_other([recordings for _, recordings in read], options.wanted_channels, report)
    assign_labels(read, request, report)
    assign_groups(read, request, report)
    recordings = [recording for _, recordings in read for recording in recordings]
    report.n_recordings = len(recordings)
    report.fingerprints = [(r.name, r.joined_from or fingerprint(r.values)) for r in recordings]
    return recordings
