"""A file for each channel with a series a row, beside a file of labels, as in UCI HAR.

``train/y_train.txt`` has the labels, ``train/subject_train.txt`` the groups, and files such as
``train/Inertial Signals/body_acc_x_train.txt`` the channels.
"""

import re
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from aeon_lvq._reading.files.file import File, Source
from aeon_lvq._reading.formats.delimited import open_delimited
from aeon_lvq._reading.load_table import read_table
from aeon_lvq._reading.options import ReadRequest
from aeon_lvq._reading.preprocessing.channels import wanted_rows
from aeon_lvq._reading.report import ReadReport
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording, from_cases
from aeon_lvq._utils.messages import advice

_NAME = re.compile(r"(.+)_(train|test|val)", re.IGNORECASE)
_LABELS, _GROUPS, _FEATURES = ("y", "labels"), ("subject", "subjects", "groups"), "x"


class ChannelFiles(NamedTuple):
    channels: dict[str, File]
    labels: File | None
    groups: File | None


def find_channel_files(files: list[File]) -> list[ChannelFiles]:
    """The sets of files that are laid out so: one for training, one for testing, and so on."""
    by_split: dict[tuple[str, str], dict[str, File]] = defaultdict(dict)
    for file in files:
        if file.suffix in (".txt", ".csv") and (match := _NAME.fullmatch(file.stem)):
            root = file.root if file.depth is not None else ""
            if match[1] in by_split[root, match[2].lower()]:
                return []
            by_split[root, match[2].lower()][match[1]] = file
    found = []
    for named in by_split.values():
        roles = {name.lower(): file for name, file in named.items()}
        labels, groups = (
            next(filter(None, map(roles.get, each)), None) for each in (_LABELS, _GROUPS)
        )
        axes = {name: file for name, file in named.items() if re.fullmatch(r".+_[xyz]", name)}
        if {name[-1] for name in axes} == set("xyz"):
            folders = {file.parts[:-1] for file in axes.values()}
            others = (*_LABELS, *_GROUPS, _FEATURES)
            channels = {
                n: f
                for n, f in named.items()
                if f.parts[:-1] in folders and n.lower() not in others
            }
            found.append(ChannelFiles(channels, labels, groups))
        elif labels and _FEATURES in roles:
            found.append(ChannelFiles({"": roles[_FEATURES]}, labels, groups))
    return found


def _column(file: File, n_series: int, request: ReadRequest, notes: Notes) -> list[str]:
    rows = open_delimited(file, request.options, notes).whole().rows
    if len(rows) == n_series + 1:
        # The first is a header.
        rows = rows[1:]
    if len(rows) != n_series or any(len(row) > 2 for row in rows):
        raise ValueError(
            f"the files of the channels have {n_series:,} series, so this one needs as many rows "
            f"of one cell, but has {len(rows):,} of up to {max(map(len, rows), default=0)}"
        )
    return [row[-1].strip() for row in rows]


def read_channel_files(files: ChannelFiles, request: ReadRequest, report: ReadReport) -> Source:
    names, first = list(files.channels), next(iter(files.channels.values()))
    with report.about(first.name) as notes:
        names = [names[row] for row in wanted_rows(names, request) or range(len(names))]
        notes.guess(
            "each file is a channel, with a series in each row", advice(path_pattern=...), sure=True
        )
    options = replace(
        request.options, layout="wide", label_column="none", channels=None, group_column="none"
    )
    channels: list[list[RawRecording]] = []
    for file in (files.channels[name] for name in names):
        with report.about(file.name) as notes:
            table = open_delimited(file, options, notes)
            channels.append(read_table(table, replace(request, options=options), notes))
            if [x.n_points for x in channels[-1]] != [x.n_points for x in channels[0]]:
                raise ValueError(
                    "the file seems to hold a channel, but its rows are not as many or as long "
                    f"as those of {files.channels[names[0]].name!r}; leave it out with "
                    + advice(path_pattern=...)
                )
        report.files.append(file.name)
    columns = []
    for side in (files.labels, files.groups):
        with report.about(side.name if side else "") as notes:
            columns.append(_column(side, len(channels[0]), request, notes) if side else None)
        report.files += [side.name] if side else []
    labels, groups = columns
    series = (np.vstack([part.values for part in parts]) for parts in zip(*channels, strict=True))
    recordings = from_cases(series, labels)
    for number, recording in enumerate(recordings):
        recording.channels = tuple(names) if names[0] else None
        recording.group = groups[number] if groups else None
    return Source(replace(first, depth=None), recordings)
