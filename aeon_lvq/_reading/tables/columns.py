"""Finding columns by name or position, and keeping track of those left for the series."""

import re
from collections.abc import Collection
from typing import NamedTuple

from aeon_lvq._reading.clock import words
from aeon_lvq._utils.text import quote, quote_all

LABEL_NAMES = frozenset(
    {"label", "labels", "class", "classlabel", "classval", "classname", "target", "category"}
)
ID_NAMES = frozenset(
    stem + ending
    for stem in ("case", "series", "instance", "recording", "sequence")
    for ending in ("", "id")
) | {"id", "sampleid", "uniqueid"}
TIME_NAMES = frozenset(
    {"t", "time", "times", "timestamp", "timepoint", "timestep", "step", "date", "datetime"}
    | {"timems", "timeus", "timens", "timesec", "timeindex", "timestampms", "seconds"}
)

RATE_NAMES = frozenset(
    {"fs", "sr", "rate", "hz", "srate", "samplerate", "samplingrate", "samplingfrequency"}
)
# These count only in a recording, and only where no column has one of the names above.
OTHER_LABEL_NAMES = frozenset(
    stem + ending
    for stem in ("activity", "gesture", "action", "event", "annotation", "exercise", "posture")
    for ending in ("", "id", "name", "label", "type", "class")
) | {"labelid", "classid", "labelname", "groundtruth"}
OTHER_ID_NAMES = frozenset(
    stem + ending
    for stem in (
        *("subject", "user", "participant", "person", "session", "trial", "run", "take"),
        *("rep", "repetition", "segment", "window", "sample", "file", "recording", "series"),
    )
    for ending in ("", "id", "no", "nr", "num", "number", "name")
)

_EVENT_BOUND = re.compile(
    r"(?:(?:t|time|sample|point) ?)?(?:(?P<start>start|begin|onset|from)"
    r"|(?P<end>end|stop|offset|to)|(?P<duration>duration|length))(?:time|\b)"
)
_SENSOR = re.compile(
    r"[agmq]?[xyz]|[agmq] ?[wxyz]|.* [xyz]|[xyz] .*|(.* )?(acc|gyr|magn|quat|orient|press|temper"
    r"|humid|volt).*|(.* )?(mag|roll|pitch|yaw|e[cekmo]g|ppg|eda|gsr|imu|adc|ch|chan|channel|axis"
    r"|sensor|flex|force|ir)[xyz]?( .*)?"
)


def names_a_sensor(name: str) -> bool:
    """Whether a column is called as a sensor's channel is: ``aX``, ``gyro_z``, ``EMG 3``."""
    return bool(_SENSOR.fullmatch(words(re.sub(r"\d+|[(\[].*", "", name))))


def simplified(name: str) -> str:
    """A name without its letter case, punctuation and unit: ``Time_Stamp (s)`` is timestamp."""
    return re.sub(r"[\W_]+", "", re.split(r"[(\[]", name, maxsplit=1)[0]).casefold()


class Roles(NamedTuple):
    """The columns that an option or a usual name gives a part."""

    label: int | None
    case: int | None
    time: int | None


class Columns:
    """The columns of a table. Those that are given no role stay in ``left``."""

    def __init__(self, names: list[str] | None, width: int, ignore: str | None) -> None:
        self.names = names or []
        self.width = width
        ignored = {self.find("ignore_columns", name) for name in (ignore or "").split(",") if name}
        self.left = [column for column in range(width) if column not in ignored]

    def describe(self, column: int) -> str:
        name = f" ({quote(self.names[column])})" if self.names else ""
        return f"column {column + 1}{name}"

    def name(self, column: int) -> str:
        return self.names[column] if self.names else ""

    def called(self, names: Collection[str]) -> list[int]:
        """The columns left that have one of these simplified names."""
        return [c for c in self.left if self.names and simplified(self.names[c]) in names]

    def find(self, option: str, wanted: str) -> int:
        wanted = wanted.strip()
        found = [c for c, name in enumerate(self.names) if name == wanted] or [
            c for c, name in enumerate(self.names) if name.casefold() == wanted.casefold()
        ]
        if len(found) == 1:
            return found[0]
        if wanted in ("first", "last"):
            return 0 if wanted == "first" else self.width - 1
        if wanted.isdecimal() and 1 <= int(wanted) <= self.width:
            return int(wanted) - 1
        names = f", or one of {quote_all(self.names)}" if self.names else " (there is no header)"
        raise ValueError(
            f"{option}={wanted!r} names {'several columns' if found else 'no column'}; "
            f"pass 'first', 'last', a position from 1 to {self.width}{names}"
        )

    def take(self, option: str, wanted: str | None, usual: Collection[str]) -> int | None:
        """Give a role to the column asked for, or else to the one with a usual name.

        With ``"none"`` too, a column of a usual name is kept out of the series.
        """
        if wanted is None or wanted == "none":
            found = self.called(usual)
            # Of several clocks, the one that serves best is chosen later.
            if len(found) > 1 and usual is not TIME_NAMES:
                raise ValueError(
                    f"{self.describe(found[0])} and {self.describe(found[1])} could both be the "
                    f"{option}; pass one as {option} and the other in ignore_columns"
                )
            if not found:
                return None
            column = found[0]
        elif (column := self.find(option, wanted)) not in self.left:
            raise ValueError(f"{option}={wanted!r} names a column that is ignored or in use")
        self.left.remove(column)
        return column


def event_bound(name: str) -> str | None:
    """Whether a column holds an event's "start", its "end" or its "duration"."""
    match = _EVENT_BOUND.match(words(name))
    return match and match.lastgroup


def names_events(header: list[str]) -> bool:
    bounds = set(map(event_bound, header))
    return len(header) <= 8 and "start" in bounds and bool(bounds & {"end", "duration"})
