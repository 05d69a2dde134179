"""What a column's name says about it: a label, an id, a clock and its unit, or a sensor."""

import re
from collections import Counter
from collections.abc import Iterable

from aeon_lvq._reading.tables.cells import is_number
from aeon_lvq._utils.text import simplify_name

LABEL_NAMES = frozenset(
    {"label", "labels", "class", "classlabel", "classval", "classname", "target", "category"}
)
ID_NAMES = frozenset(
    stem + ending
    for stem in ("case", "series", "instance", "recording", "sequence")
    for ending in ("", "id")
) | {"id", "sampleid", "uniqueid"}
# In a table, one of these names makes a column the clock, unless `is_ambiguous_time_name`.
TIME_NAMES = frozenset(
    {"t", "time", "times", "timestamp", "timepoint", "timestep", "step", "date", "datetime"}
    | {"timems", "timeus", "timens", "timesec", "timeindex", "timestampms", "seconds"}
)
RATE_NAMES = frozenset(
    {"fs", "sr", "rate", "hz", "srate", "samplerate", "samplingrate", "samplingfrequency"}
)
# These less usual names count only in a long table, and only if no column has a name above.
OTHER_LABEL_NAMES = frozenset(
    stem + ending
    for stem in (
        *("activity", "gesture", "action", "event", "annotation", "exercise", "posture"),
        *("behavior", "behaviour"),
    )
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
# What a recording came from: a person, an animal or a machine.
GROUP_WORDS = (
    *("subject", "subj", "user", "participant", "person", "patient", "volunteer", "speaker"),
    *("wearer", "animal", "machine"),
)
GROUP_NAMES = frozenset(
    stem + ending
    for stem in GROUP_WORDS
    for ending in ("", "s", "id", "no", "nr", "num", "number", "name")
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

_UNIT_WORDS = {
    "ms": r"ms|msecs?|millis|milli ?sec(ond)?s?",
    "us": r"[uµμ]s|usecs?|micros|micro ?sec(ond)?s?",
    "ns": r"ns|nsecs?|nanos|nano ?sec(ond)?s?",
    "s": r"s|secs?|seconds?",
    "min": r"mins?|minutes?",
    "h": r"h|hours?",
    "d": r"days",
}
_UNITS = {unit: re.compile(rf"(\b|time|stamp)({words})\b") for unit, words in _UNIT_WORDS.items()}
_COUNTS = re.compile(
    r"\b(index|idx|samples?|frames?|count|counter|packet|seq|n|no|nr|row|number|point|points"
    r"|(time)?step|time(point|index))\b"
)
_TIMES = re.compile(
    r"time|stamp|\b(t|ts|elapsed|epoch?|date|clock|ticks?|utc|unix|zeit|temps|tiempo|tempo|tijd"
    r"|ms|us|ns|millis|micros|nanos|secs?|(milli|micro|nano)?seconds)\b"
)

_WHOLE_TIME = re.compile(
    r"(t|time|time_?(points?|stamps?|steps?)|seconds(_elapsed)?)([ _]\W*\w+\W*)?"
)
_TIME_UNIT = re.compile(r"\W*(|[mnuµ]?s|secs?|seconds|elapsed)\W*")


def unique_names(names: Iterable[str]) -> tuple[str, ...]:
    """The names, with a number after those that are empty or come again."""
    seen: Counter[str] = Counter()
    unique = []
    for name in names:
        seen[name] += 1
        unique.append(name if name and seen[name] == 1 else f"{name or 'unnamed'}.{seen[name]}")
    return tuple(unique)


def name_pattern(name: str) -> str:
    """A name with its numbers replaced by 0, so that t0, t1 and T2 are equal."""
    return "0" if is_number(name) else re.sub(r"\d+(?:[.,]\d+)?", "0", name).casefold()


def split_words(name: str) -> str:
    """A name as words in lower case: ``elapsedTime_ms`` gives ``elapsed time ms``."""
    return re.sub(r"[\W_]+", " ", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)).lower().strip()


def unit_from_name(name: str) -> str | None:
    """The unit of time that a name mentions, as a key of `SECONDS_IN`."""
    spaced = split_words(name)
    if spaced == "times":
        return None
    return next((unit for unit, pattern in _UNITS.items() if pattern.search(spaced)), None)


def is_counter_name(name: str) -> bool:
    """Whether a column is named like a counter of rows, such as ``sample`` or ``index``."""
    spaced = split_words(name)
    return bool(_COUNTS.search(spaced)) and not (
        unit_from_name(name) or re.search(r"time\b(?! (index|step|point))|stamp", spaced)
    )


def is_time_name(name: object) -> bool:
    """Whether a name has a word such as ``millis``. The column is a clock if its values agree."""
    return isinstance(name, str) and bool(_TIMES.search(split_words(re.split(r"[(\[]", name)[0])))


def is_only_time_name(name: object) -> bool:
    """Whether a whole name is a usual one for a clock, perhaps followed by a unit."""
    match = _WHOLE_TIME.fullmatch(name.lower()) if isinstance(name, str) else None
    return bool(match and _TIME_UNIT.fullmatch((match[4] or "").lstrip("_")))


def is_ambiguous_time_name(name: str) -> bool:
    """Whether a clock's name could as well be a thermometer's or a step counter's."""
    return simplify_name(name) in ("t", "step", "times")


def is_minutes_first(name: str) -> bool:
    """Whether a heading such as ``time (mm:ss)`` says that 1:30 is not an hour and a half."""
    return bool(re.search(r"(?<![\w:])(mm?|min):s", name, re.IGNORECASE))


def is_ambiguous_group_name(name: str) -> bool:
    """Whether a name for groups could as well be that of the classes, or of a channel."""
    return simplify_name(name).startswith(("speaker", "animal", "machine"))


def is_sensor_name(name: str) -> bool:
    """Whether a column is named like a sensor's channel: ``aX``, ``gyro_z``, ``EMG 3``."""
    return bool(_SENSOR.fullmatch(split_words(re.sub(r"\d+|[(\[].*", "", name))))


def event_bound(name: str) -> str | None:
    """Whether a column holds an event's "start", its "end" or its "duration"."""
    match = _EVENT_BOUND.match(split_words(name))
    return match and match.lastgroup
