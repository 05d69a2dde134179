"""From a table and its plan to recordings."""

from bisect import bisect_left
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.options import ReadOptions, ReadRequest
from aeon_lvq._reading.plan import RowPlan, Rows, TablePlan, as_index
from aeon_lvq._reading.sniff.rows import sniff_rows
from aeon_lvq._reading.sniff.table import sniff_table
from aeon_lvq._reading.tables.parser import ParsedTable
from aeon_lvq._reading.tables.source import TableSource
from aeon_lvq._recordings.clock import SECONDS_IN, Clock, in_seconds
from aeon_lvq._recordings.labels import run_starts
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording, from_cases
from aeon_lvq._utils.messages import advice

# Bursts at over this many hertz may be the speed of a link, and not of a sensor.
_FAST = 500


def _load_wide(source: TableSource, plan: TablePlan, options: ReadOptions) -> list[RawRecording]:
    table = source.whole().below(plan.start)
    counts = [bisect_left(plan.values, len(row)) for row in table.rows]
    values, starts = table.numbers(plan.values, counts, options.decimal)
    if len(plan.values) < 2 and options.layout is None:
        raise ValueError(
            "no row has more than one value; check the separator, or, for one series written "
            "down a column, pass " + advice(layout="long")
        )
    series = [values[None, start:stop] for start, stop in pairwise(starts)]
    labels = None if plan.label is None else table.column(plan.label)
    recordings = from_cases(series, labels, table.lines)
    if plan.group is not None:
        for recording, group in zip(recordings, table.column(plan.group), strict=True):
            recording.group = group or None
    for recording, *keys in zip(recordings, *map(table.column, plan.ids), strict=True):
        recording.id = "/".join(keys) if keys else None
        recording.keys = {
            plan.headings[k].name or "": key for k, key in zip(plan.ids, keys, strict=True)
        }
    return recordings


def _label_runs(codes: Array, texts: list[str], is_one_series: bool) -> list[tuple[int, Any]]:
    """The start and the label of each run, from the codes of one recording's rows."""
    if not np.count_nonzero(codes != codes[0]):
        return [(0, texts[codes[0]])]
    runs = [(start, texts[codes[start]]) for start in run_starts(codes).tolist()]
    labels = {label for _, label in runs} - {""}
    # A label may be written only once, beside the first row.
    is_written_once = len(runs) == 2 and runs[1] == (1, "")
    return [(0, labels.pop())] if len(labels) == 1 and (is_one_series or is_written_once) else runs


def _warn_of_packets(clock: Clock, notes: Notes) -> None:
    if clock.times is None or not clock.rate:
        return
    if clock.packet_size:
        notes.warn(
            f"the rows seem to be stamped on arrival, in packets of about {clock.packet_size}, so "
            f"they are spread evenly in time, which gives {clock.rate:.4g} Hz; if they were "
            "sampled in bursts, pass " + advice(time_column="none")
        )
    elif clock.rate > _FAST and len(clock.times) > 3:
        mean_rate = len(clock.times) / (clock.times[-1] - clock.times[0])
        if clock.rate > 20 * mean_rate and len(clock.pauses()) >= 3:
            notes.warn(
                f"the rows come in bursts at {clock.rate:.4g} Hz, but at {mean_rate:.3g} Hz on "
                "average; if they were stamped on arrival, pass " + advice(time_column="none")
            )


def _unmelted(
    table: ParsedTable, rows: Rows, by_channel: dict[str, Rows], times: Array | None
) -> Array:
    """The values of each channel at the times of ``rows``, with NaN where it has none."""
    parts = []
    for own in by_channel.values():
        values = table.values[own].T
        part = np.full((len(values), len(rows)), np.nan)
        if times is None or np.array_equal(times[own], times[rows]):
            part[:, : len(own)] = values
        elif np.isin(times[own], times[rows]).all():
            part[:, np.searchsorted(times[rows], times[own])] = values
        else:
            part[:] = [np.interp(times[rows], times[own], each) for each in values]
        parts.append(part)
    return np.vstack(parts)


def _melted_names(plan: TablePlan, kinds: Iterable[str]) -> tuple[str, ...]:
    """With several columns of values, each kind of row has a channel for each."""
    if len(plan.values) == 1:
        return tuple(kinds)
    names = plan.channel_names or range(1, len(plan.values) + 1)
    return tuple(f"{kind}.{name}" for kind in kinds for name in names)


def _load_long(table: ParsedTable, row_plan: RowPlan, is_whole: bool) -> list[RawRecording]:
    plan, label, unit, times = table.plan, row_plan.label, row_plan.time_unit, table.times
    has_ids = bool(plan.ids) and (plan.ids_given or len(row_plan.recordings) > 1)
    written = times.interpretations()[0] if times else None
    seconds = in_seconds(written, unit) if written is not None and unit else None
    names, ids = (
        plan.names or [""] * plan.width,
        {k: (table.texts[k].codes, table.texts[k].texts) for k in plan.ids},
    )
    values, groups, recordings = table.values, table.group_codes(), []
    labels = None if label is None else (table.texts[label].codes, table.texts[label].texts)
    group_names = [] if plan.group is None else table.texts[plan.group].texts
    for name, rows, by_channel in row_plan.recordings:
        index = as_index(rows)
        recording = RawRecording(
            values[index].T,
            f"the series at line {table.lines[min(rows[0], rows[-1])]}",
            id=name if has_ids else None,
            channels=plan.channel_names,
            units=plan.units,
            keys={names[k]: texts[codes[rows[0]]] for k, (codes, texts) in ids.items()},
        )
        if by_channel:
            recording.values = _unmelted(table, rows, by_channel, written)
            recording.channels = _melted_names(plan, by_channel)
        if labels and label is not None:
            is_one_series = plan.ids_given and not is_whole
            recording.label_runs = _label_runs(labels[0][index], labels[1], is_one_series)
            recording.label_column = plan.headings[label].selector
            recording.label_is_guess = plan.label is None or plan.label_is_guess
            if plan.label is None and label == plan.group:
                recording.group_as_label = plan.headings[label].name
        if groups is not None and (groups[index] == groups[rows[0]]).all():
            recording.group = group_names[groups[rows[0]]] or None
        if times and unit and seconds is not None:
            recording.clock = Clock.measure(seconds[index], unit, row_plan.unit_is_guess)
            recording.utc_offset = times.utc_offset
            # The origin is added last, as it would cost the rate its precision.
            if times.origin and recording.clock.times is not None:
                recording.clock.times[:] += times.origin * SECONDS_IN.get(unit, 1)
        recordings.append(recording)
    return recordings


def load_table(
    source: TableSource,
    plan: TablePlan,
    request: ReadRequest,
    notes: Notes,
    is_reused: bool = False,
) -> list[RawRecording]:
    """``is_reused`` says that the plan was made for another file, which this one must be like."""
    if not plan.is_long:
        return _load_wide(source, plan, request.options)
    table = ParsedTable(plan, request.options, notes)
    table.read(source, is_reused)
    recordings = _load_long(table, sniff_rows(table, request, notes), request.whole)
    _warn_of_packets(max(recordings, key=lambda each: each.n_points).clock, notes)
    return recordings


def read_table(source: TableSource, request: ReadRequest, notes: Notes) -> list[RawRecording]:
    return load_table(source, sniff_table(source, request, notes), request, notes)
