"""Finding the files that each hold one sensor of a take."""

import os
import re
from collections import defaultdict
from dataclasses import replace

from aeon_lvq._reading.files.file import File, split_name
from aeon_lvq._reading.files.side_files import is_named_like_side_file
from aeon_lvq._reading.paths.names import GAP, RATE, SENSOR, STAMP, WORD_START, trimmed
from aeon_lvq._reading.paths.pattern import NO_SENSOR
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import counted, quote_paths


def _path(file: File) -> str:
    return file.relative_paths[-1] or "/".join(file.parts[-2:])


def _take(file: File, path: str) -> str:
    """What the files of one take have in common. The caller may have named a sensor's folder."""
    root = os.path.normpath(file.root) if file.depth is not None else ""
    above, name = os.path.split(root)
    return f"{above if name == file.fields.sensor else root}/{SENSOR.sub(NO_SENSOR, path)}"


def _drop_rates(files: list[File]) -> None:
    """A path may state its sensor's rate. It stays if it tells takes apart, as a speed does."""
    plain = [file.fields._replace(take=RATE.sub("", file.fields.take or "")) for file in files]
    if len({each[2:] for each in plain}) == len({file.fields[2:] for file in files}):
        for file, fields in zip(files, plain, strict=True):
            file.fields = fields


def _guess(files: list[File]) -> dict[str, tuple[str, str]]:
    """The sensor and the take of each file, by its name; empty if no take has two sensors."""
    found, by_take = {}, defaultdict(set)
    for file in files:
        sensors = SENSOR.findall(path := _path(file))
        if sensors and sensors[-1] not in (file.fields.label, file.fields.group):
            found[file.name] = sensors[-1], (take := _take(file, split_name(path)[0]))
            by_take[STAMP.sub("", RATE.sub("", take))].add(sensors[-1].casefold())
    if not any(len(sensors) > 1 for sensors in by_take.values()):
        return {}
    # Where a folder holds a take, its other files are sensors that have no usual name.
    is_folder_a_take = any(SENSOR.fullmatch(file.stem) for file in files)
    return found if is_folder_a_take or 2 * len(found) > len(files) else {}


def mark_sensors(files: list[File], notes: Notes) -> list[File]:
    """If takes have a file for each sensor, only those files, with their sensor and take set."""
    if any(file.fields.sensor for file in files):
        for file in files:
            stem, suffix = split_name(path := file.fields.take or "")
            file.fields = file.fields._replace(
                take=_take(file, stem if suffix == file.suffix else path)
            )
        _drop_rates(files)
        return [file for file in files if not _is_side_file(file, notes)]
    if not (found := _guess(files)):
        return files
    notes.guess(
        "the files of different sensors are joined into one recording a take",
        advice(path_pattern=...),
        sure=True,
    )
    if others := [file.name for file in files if file.name not in found and file.size]:
        notes.warn(
            f"left out {counted(len(others), 'file')} with no usual name of a sensor "
            f"({quote_paths(others)}); the field {{sensor}} of "
            + advice(path_pattern=...)
            + " takes any name"
        )
    for file in files:
        if file.name in found:
            sensor, take = found[file.name]
            file.fields = file.fields._replace(sensor=sensor, take=take)
    _drop_rates(files := [file for file in files if file.name in found])
    return files


def _named_sensor(file: File) -> re.Match[str] | None:
    root = os.path.basename(os.path.normpath(file.root))
    return SENSOR.search(file.stem) or SENSOR.fullmatch(root)


def warn_of_sensors(files: list[File], notes: Notes) -> None:
    """Warn of files that are named after different sensors, and were not joined."""
    unexplained = (file for file in files if not SENSOR.fullmatch(file.fields.label or ""))
    by_sensor = {m[0].lower()[:3]: file.name for file in unexplained if (m := _named_sensor(file))}
    if len(by_sensor) > 1:
        notes.warn(
            f"{quote_paths(by_sensor.values())} seem to come from different sensors, but each "
            "is read as a recording of its own; to join them, use the field {sensor} of "
            + advice(path_pattern=...)
        )


def _is_side_file(file: File, notes: Notes) -> bool:
    is_side = file.fields.sensor == file.stem and is_named_like_side_file(file)
    if is_side and file.size:
        notes.warn(f"the files called {file.parts[-1]!r} hold no sensor, and are left out")
    return is_side


def take_of(file: File) -> File:
    """A stand-in for the take that a sensor's file is part of, named as if it were one file."""
    # Only as a whole word, so that "acc" is not taken out of "accident".
    word = rf"{WORD_START}(?i:{re.escape(file.fields.sensor or '')})(?![A-Za-z])"
    rate = "" if RATE.search(file.fields.take or "") else f"|(?i:{RATE.pattern})"
    sensor = re.compile(rf"{GAP}*(?:{word}{rate})")
    stem = trimmed(sensor.sub("", file.stem))
    if not stem:
        return replace(file, name=file.name[: -len(file.parts[-1]) - 1] or ".")
    take = file.without_folders(lambda folder: not sensor.sub("", folder))
    name = stem + file.parts[-1][len(file.stem) :]
    folder = file.name[: -len(file.parts[-1])]
    return replace(take, name=folder + name, parts=(*take.parts[:-1], name))
