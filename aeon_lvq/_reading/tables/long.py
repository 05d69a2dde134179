"""Long tables: a row is one time point of a recording, and a column is a channel."""

from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.tables.long_grouping import KEEP_ORDER, Rows, as_index, group_rows
from aeon_lvq._reading.tables.long_parser import LongTableParser
from aeon_lvq._reading.tables.source import TableSource
from aeon_lvq._recordings.clock import SECONDS_IN, Clock, in_seconds
from aeon_lvq._recordings.clock_columns import ClockColumn, find_unit
from aeon_lvq._recordings.column_names import OTHER_LABEL_NAMES, simplify_name
from aeon_lvq._recordings.labels import run_starts
from aeon_lvq._recordings.options import ReadRequest
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._recordings.report import Notes
from aeon_lvq._recordings.schema import TableSchema
from aeon_lvq._recordings.tables.buffers import TextBuffer, TimeBuffer
from aeon_lvq._utils.text import quote, quote_all

_NOT_LABELS = ("device", "sensor", "unit", "note", "comment", "remark", "status", "mac", "port")
# A column whose values last for fewer rows than this, on average, is not a label.
_MIN_RUN = 2.5
# Bursts at over this many hertz may be the speed of a link, and not of a sensor.
_FAST = 500


def _unstable_row(parser: LongTableParser, column: int, groups: list[Rows]) -> int | None:
    """A row at which the column changes, if it changes too often to be a label; else None."""
    buffer = parser.text_buffers[column]
    codes, texts = buffer.codes, buffer.texts
    if len(texts) - ("" in texts) < 2:
        return None
    # Most labels change too seldom in the whole file to need a look at each recording.
    is_in_order = all(isinstance(rows, range) for rows in groups)
    if is_in_order and _MIN_RUN * len(run_starts(codes)) < len(codes) / 2:
        return None
    changes, first = 0, None
    for rows in groups:
        found = codes[as_index(rows)]
        if count := int(np.count_nonzero(changed := found[1:] != found[:-1])):
            if "" in texts and len(set(found.tolist()) - {texts.index("")}) < 2:
                continue
            changes += count
            first = int(rows[int(changed.argmax()) + 1]) if first is None else first
    return first if _MIN_RUN * changes >= sum(map(len, groups)) - len(groups) / 2 else None


def _refuse_constant_numbers(parser: LongTableParser, groups: list[Rows]) -> None:
    """Refuse a channel that is constant within each series, as it is probably the label."""
    values, schema = parser.values, parser.schema
    for channel, column in enumerate(schema.channels):
        cells = values[:, channel]
        is_constant = all((cells[as_index(rows)] == cells[rows[0]]).all() for rows in groups)
        if is_constant and len(groups) < len(cells) and (cells != cells[0]).any():
            raise ValueError(
                f"{schema.columns.describe(column)} never changes within a series, so it may be "
                "the label; pass it as label_column, or label_column='none' if it is a channel"
            )


def _is_sparse(buffer: TextBuffer) -> bool:
    return "" in buffer.texts and bool(np.mean(buffer.codes == buffer.texts.index("")) > 0.5)


def _label_among_texts(parser: LongTableParser, steady: list[int]) -> int | None:
    """The column of text that is most likely to be the label."""
    columns, buffers = parser.schema.columns, parser.text_buffers
    named = [c for c in steady if simplify_name(columns.name(c)) in OTHER_LABEL_NAMES]
    likely = [c for c in steady if not simplify_name(columns.name(c)).startswith(_NOT_LABELS)]
    if not parser.schema.ids_given:
        # A column that is mostly empty holds remarks.
        likely = [c for c in likely if not _is_sparse(buffers[c])]
    varied = [c for c in likely if len(buffers[c].texts) > 1]
    found = named or varied or likely or (steady if parser.schema.ids_given else [])
    if found == [parser.schema.group]:
        return found[0]
    found = [column for column in found if column != parser.schema.group]
    if len(found) > 1:
        raise ValueError(
            f"{columns.describe(found[0])} and {columns.describe(found[1])} could both be the "
            "label; pass one as label_column, or label_column='none'"
        )
    return found[0] if found else None


def _find_label(
    parser: LongTableParser, groups: list[Rows], request: ReadRequest, notes: Notes
) -> int | None:
    """The column of labels. Other columns of text are left out, unless they vary by row."""
    schema, options, columns = parser.schema, request.options, parser.schema.columns
    is_wanted = options.label_column != "none" and not options.labels_are_in_paths
    label, steady = schema.label, []
    for column in schema.texts:
        row = _unstable_row(parser, column, groups)
        if row is None:
            steady.append(column)
        elif not schema.channels_given:
            text = parser.text_buffers[column].texts[parser.text_buffers[column].codes[row]]
            raise ValueError(
                f"{parser.locate(column)(row)}: {quote(text)} is not a number, and the column "
                f"changes from row to row; pass ignore_columns='{column + 1}', or "
                f"id_column='{column + 1}' if it says which recording a row belongs to"
            )
    if label is None and options.label_column is None and is_wanted:
        label = _label_among_texts(parser, steady)
        if label is not None:
            notes.guess(f"the label is {columns.describe(label)}", "label_column")
        elif schema.ids_given and not schema.channels_given:
            _refuse_constant_numbers(parser, groups)
    for column in steady:
        if column not in (label, schema.group) and not schema.channels_given:
            varies = (
                is_wanted and len(parser.text_buffers[column].texts) > 1 and not schema.ids_given
            )
            what = f"{columns.describe(column)} holds text, and is left out"
            notes.guess(what, "id_column or ignore_columns", doubtful=varies)
    if label is None or not is_wanted:
        return None
    if label == schema.label and (row := _unstable_row(parser, label, groups)) is not None:
        raise ValueError(
            f"{parser.locate(label)(row)}: the series has several labels "
            f"({quote_all(parser.text_buffers[label].texts)}), which change from row to row; give "
            "each series an id of its own, or pass label_column='none', or layout='wide' if a row "
            "is a series"
        )
    return label


def _label_runs(codes: Array, texts: list[str], is_one_series: bool) -> list[tuple[int, Any]]:
    """The start and the label of each run, from the codes of one recording's rows."""
    if not np.count_nonzero(codes != codes[0]):
        return [(0, texts[codes[0]])]
    starts = run_starts(codes)
    runs = [
        (start, texts[code])
        for start, code in zip(starts.tolist(), codes[starts].tolist(), strict=True)
    ]
    labels = {label for _, label in runs} - {""}
    # A label may be written only once, beside the first row.
    is_written_once = len(runs) == 2 and runs[1] == (1, "")
    return [(0, labels.pop())] if len(labels) == 1 and (is_one_series or is_written_once) else runs


def _set_clocks(
    recordings: list[RawRecording],
    groups: list[Rows],
    buffer: TimeBuffer,
    unit: str,
    unit_is_guess: bool,
) -> None:
    seconds, size = in_seconds(buffer.interpretations()[0], unit), SECONDS_IN.get(unit, 1)
    for recording, rows in zip(recordings, groups, strict=True):
        recording.clock = Clock.measure(seconds[as_index(rows)], unit, unit_is_guess)
        recording.utc_offset = buffer.utc_offset
        # The origin is added last, as it would cost the rate its precision.
        if buffer.origin and (times := recording.clock.times) is not None:
            times += buffer.origin * size


def _warn_of_packets(clock: Clock, notes: Notes) -> None:
    if clock.times is None or not clock.rate:
        return
    if clock.packet_size:
        notes.warn(
            f"the rows seem to be stamped on arrival, in packets of about {clock.packet_size}, so "
            f"they are spread evenly in time, which gives {clock.rate:.4g} Hz; if they were "
            "sampled in bursts, pass time_column='none'"
        )
    elif clock.rate > _FAST and len(clock.times) > 3:
        mean_rate = len(clock.times) / (clock.times[-1] - clock.times[0])
        if clock.rate > 20 * mean_rate and len(clock.pauses()) >= 3:
            notes.warn(
                f"the rows come in bursts at {clock.rate:.4g} Hz, but at {mean_rate:.3g} Hz on "
                "average; if they were stamped on arrival, pass time_column='none'"
            )


def _check_guessed_clock(times: Array, parser: LongTableParser, clock: ClockColumn) -> None:
    if np.count_nonzero(times[1:] < times[:-1]) > 0.15 * len(times):
        described = parser.schema.columns.describe(clock.columns[0])
        raise ValueError(f"{described} starts like a clock, but does not go on so; {KEEP_ORDER}")


def read_long(
    source: TableSource, schema: TableSchema, request: ReadRequest, notes: Notes
) -> list[RawRecording]:
    """The recordings in a long table."""
    options, new_notes = request.options, Notes()
    parser = LongTableParser(schema, options, new_notes)
    parser.read(source)
    if parser.times and schema.clock and schema.clock.is_guess:
        _check_guessed_clock(parser.times.interpretations()[0], parser, schema.clock)
    found = group_rows(parser, options, new_notes)
    groups = [rows for _, rows in found]
    values, has_ids = parser.values, bool(schema.ids) and (schema.ids_given or len(found) > 1)
    recordings = [
        RawRecording(
            values[as_index(rows)].T,
            f"the series at line {parser.lines[min(rows[0], rows[-1])]}",
            id=name if has_ids else None,
            channels=schema.names,
            units=schema.units,
        )
        for name, rows in found
    ]
    if (label := _find_label(parser, groups, request, new_notes)) is not None:
        codes, texts = parser.text_buffers[label].codes, parser.text_buffers[label].texts
        for recording, rows in zip(recordings, groups, strict=True):
            recording.label_runs = _label_runs(
                codes[as_index(rows)], texts, schema.ids_given and not request.whole
            )
            recording.label_is_guess = schema.label is None or schema.label_is_guess
            if schema.label is None and label == schema.group:
                recording.group_as_label = schema.columns.name(label)
    if schema.group is not None and (group_codes := parser.group_codes()) is not None:
        names = parser.text_buffers[schema.group].texts
        for recording, rows in zip(recordings, groups, strict=True):
            own = group_codes[as_index(rows)]
            recording.group = (names[own[0]] or None) if (own == own[0]).all() else None
    if parser.times and schema.clock:
        unit, is_guess = find_unit(
            parser.times, schema.clock, as_index(max(groups, key=len)[:1000]), options, new_notes
        )
        if unit:
            _set_clocks(recordings, groups, parser.times, unit, is_guess)
            _warn_of_packets(max(recordings, key=lambda each: each.n_points).clock, new_notes)
    notes.extend(schema.notes)
    notes.extend(new_notes)
    return recordings
