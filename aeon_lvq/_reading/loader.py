"""Walking the line from paths to takes that agree with each other."""

import re
from collections import defaultdict
from contextlib import ExitStack
from dataclasses import replace

from tqdm.std import tqdm

from aeon_lvq._reading.files.discovery import Paths, as_names, find_files
from aeon_lvq._reading.files.file import File
from aeon_lvq._reading.formats.registry import FileReader
from aeon_lvq._reading.preprocessing.channels import match_each_other, match_model
from aeon_lvq._reading.preprocessing.labels import assign_labels
from aeon_lvq._reading.preprocessing.missing import complete
from aeon_lvq._recordings.options import Request
from aeon_lvq._recordings.recording import Take
from aeon_lvq._recordings.report import NoData, Notes, Report
from aeon_lvq._utils.text import quote_all

_SECONDS_BEFORE_THE_BAR = 2
_SENSOR = re.compile(r"accel(?!erat[ei])|gyro|magnetom|gravity|orientation", re.IGNORECASE)


def _read_file(file: File, reader: FileReader, notes: Notes) -> list[Take]:
    takes = reader.read(file, notes)
    if takes:
        match_model(takes, reader.request.signal.channels, notes)
    complete(takes, reader.request.options.missing, notes)
    for number, take in enumerate(takes, 1):
        take.file = file.name
        take.name = f"{file.name}#{take.id or number}" if len(takes) > 1 else file.name
    return takes


def _read_files(
    files: list[File], request: Request, report: Report, progress: bool
) -> list[tuple[File, list[Take]]]:
    reader, read, done = FileReader(request), [], 0
    with tqdm(
        total=sum(file.size for file in files),
        desc="reading",
        unit="B",
        unit_scale=True,
        delay=_SECONDS_BEFORE_THE_BAR,
        disable=not progress,
    ) as bar:

        def advance(position: int) -> None:
            bar.update(max(0, done + position - bar.n))

        for file in files:
            file.on_read = advance
            with report.about(file.name) as notes:
                try:
                    read.append((file, _read_file(file, reader, notes)))
                except NoData as fault:
                    if file.depth is None:
                        raise
                    notes.warnings.clear()
                    notes.guesses.clear()
                    report.skipped.append((file.name, str(fault).partition(";")[0]))
            advance(file.size)
            done += file.size
    return read


def _warn_of_doubles(files: list[File], notes: Notes) -> None:
    """Folders often hold one dataset in two formats, or its two parts."""
    by_stem = defaultdict(list)
    for file in files:
        if file.depth is not None:
            by_stem[file.parts[:-1], file.stem].append(file.name)
    for (folder, stem), names in by_stem.items():
        if stem.endswith("_TRAIN"):
            names = names + by_stem.get((folder, stem.removesuffix("TRAIN") + "TEST"), [])
        if len(names) > 1:
            notes.warn(f"all of {quote_all(names)} were read; pass one of them to read it alone")
            return


def _warn_of_sensors(files: list[File], notes: Notes) -> None:
    """A phone saves each sensor to a file of its own, with the same columns."""
    by_sensor = {m[0].lower(): file.name for file in files if (m := _SENSOR.search(file.stem))}
    if len(by_sensor) > 1:
        notes.warn(
            f"{quote_all(by_sensor.values())} seem to come from different sensors, but each file "
            "is read as a recording of its own; pass the files of one sensor"
        )


def read_takes(paths: Paths, request: Request, report: Report, progress: bool) -> list[Take]:
    """The takes of all the files, with their labels, and with one set of channels."""
    names = as_names(paths)
    with ExitStack() as stack:
        files = find_files(names, stack, report)
        request = replace(request, several_files=len(files) > 1)
        read = _read_files(files, request, report, progress)
    if not read:
        skipped = f"; {report.warnings[0]}" if report.skipped else ""
        raise ValueError(f"{', '.join(names)}: there is no data file in it{skipped}")
    with report.about() as notes:
        for check in (_warn_of_doubles, _warn_of_sensors):
            check([file for file, _ in read], notes)
    match_each_other([takes for _, takes in read], report)
    assign_labels(read, request, report)
    takes = [take for _, takes in read for take in takes]
    report.files, report.n_recordings = [file.name for file, _ in read], len(takes)
    return takes
