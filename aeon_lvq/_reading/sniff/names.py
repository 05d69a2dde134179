"""What a column's name says about it: a label, an id, a clock and its unit, or a sensor."""

import re
from collections import Counter
from collections.abc import Iterable
from enum import IntEnum
from functools import lru_cache

from aeon_lvq._reading.tables.cells import is_number
from aeon_lvq._utils.text import simplify_name

LABEL_NAMES = frozenset(
    {"label", "labels", "class", "classlabel", "classval", "classname", "target", "category"}
)
ID_NAMES = frozenset(
    stem + ending
    for stem in ("case", "series", "instance", "recording", "sequence")
    for ending in ("", "id")
) | {"id", "sampleid", "uniqueid", "instances"}
# A header with one of these names is likely that of a long table.
TIME_NAMES = frozenset(
    {"t", "time", "times", "timestamp", "timepoint", "timestep", "step", "date", "datetime"}
    | {"timems", "timeus", "timens", "timesec", "timeindex", "timestampms", "seconds"}
    | {"timepoints"}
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
KEY_NAMES = LABEL_NAMES | OTHER_LABEL_NAMES | ID_NAMES | OTHER_ID_NAMES | GROUP_NAMES | {"group"}
_AMBIGUOUS_KEY_NAMES = frozenset(
    {"case", "sequence", "recording", "run", "window", "segment", "sample"}
    | {"speaker", "animal", "machine", "target", "activity", "action", "event"}
)
# In a melted table: the column that names each row's channel, and the column of values.
CHANNEL_KEY_NAMES = frozenset(
    stem + ending
    for stem in (
        *("variable", "var", "channel", "sensor", "signal", "metric", "measurement", "measure"),
        *("parameter", "feature", "axis", "dimension", "dim", "tag", "quantity"),
    )
    for ending in ("", "id", "name", "type")
)
VALUE_NAMES = frozenset({"value", "values", "val", "reading", "measurement", "amplitude"})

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
    "h": r"h|hrs?|hours?",
    "d": r"days",
}
_UNITS = {unit: re.compile(rf"(\b|time|stamp)({words})\b") for unit, words in _UNIT_WORDS.items()}
_COUNTS = re.compile(
    r"\b(index|idx|samples?|frames?|count|counter|packet|seq|n|no|nr|row|number|point|points"
    r"|reading id|(time)?step|time(point|index))\b"
)
# The others may also count what a sensor sees, as in step_count, so they must stand alone.
_COUNTS_ROWS = re.compile(r"\b(idx|samples?|frames?|packet|seq|row|reading|time\w*)\b|^\w+$")
# Whole words. The first can only mean a time, and the second may also name a measurement.
_TIME_WORD = re.compile(
    r"(date|unix|up)?time(ms|us|ns|secs?|index|points?|steps?)?|\w*stamps?(ms|us|ns)?|date|elapsed"
    r"|seconds|millis|micros|nanos|utc|unix|(uhr)?zeit(stempel)?|datum|tiempo|fecha|hora|heure|tijd"
    r"|tid|czas|время|时间|時間|時刻|시간"
)
_VAGUE_TIME_WORD = re.compile(r"\w*times?|epoch?|clock|ticks?|temps|tempo")
# These mean a time only in a name that says nothing else.
_TIME_SYMBOL = re.compile(r"ts?|step|[mnuµμ]s|[mnu]?secs?|(milli|micro|nano)seconds?")


class Evidence(IntEnum):
    """How clearly a name says that its column is a clock."""

    NONE = 0
    # As T, or host_ms.
    POSSIBLE = 1
    # As t, or lap_time.
    LIKELY = 2
    # As time, or t (ms).
    CERTAIN = 3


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


def stated_unit(name: str) -> str:
    """What a name has in brackets, if that may be a unit of measurement."""
    bracket = "".join(re.split(r"[(\[]", name, maxsplit=1)[1:]).strip(" )]")
    return bracket if any(map(str.isalpha, bracket)) and not _COUNTS.search(bracket.lower()) else ""


def has_id_ending(name: str) -> bool:
    """Whether it is named like the id of something, as ``trip_id`` is."""
    return split_words(name).endswith(" id")


def counts_only_rows(name: str) -> bool:
    """Whether the name of a counter leaves no doubt about what it counts."""
    return bool(_COUNTS_ROWS.search(split_words(name)))


def is_counter_name(name: str) -> bool:
    """Whether a column is named like a counter of rows, such as ``sample`` or ``index``."""
    spaced = "" if stated_unit(name) else split_words(name)
    return bool(_COUNTS.search(spaced)) and not (
        unit_from_name(name) or re.search(r"time\b(?! (index|step|point))|stamp", spaced)
    )


@lru_cache(maxsize=1024)
def time_evidence(name: str) -> Evidence:
    """By whole words, so that an altimeter is no clock."""
    stem, *bracket = re.split(r"[(\[]", name, maxsplit=1)
    words = split_words(stem).split()
    plain = [word.rstrip("0123456789") for word in words]
    has_unit = unit_from_name(" ".join([*words[1:], *bracket])) is not None
    others = [word for word in words[1:] if not unit_from_name(word)] + words[:1]
    others = [word for word in others if not _TIME_SYMBOL.fullmatch(word)]
    certain = [word for word in plain if _TIME_WORD.fullmatch(word)]
    vague = [word for word in plain if _VAGUE_TIME_WORD.fullmatch(word)]
    says_no_more = {word.rstrip("0123456789") for word in others} <= {*certain, *vague}
    if any("stamp" in word for word in certain) or (
        words and says_no_more and (certain or has_unit)
    ):
        return Evidence.CERTAIN
    if set(certain) - {"seconds"} or vague:
        return Evidence.LIKELY
    if words and says_no_more:
        is_other_unit = any(map(str.isalpha, "".join(bracket)))
        return (
            Evidence.NONE
            if is_other_unit
            else Evidence.POSSIBLE
            if stem.strip() == "T"
            else Evidence.LIKELY
        )
    ends_so = certain or (words and _TIME_SYMBOL.fullmatch(words[-1]))
    return Evidence.POSSIBLE if ends_so else Evidence.NONE


def is_time_name(name: object) -> bool:
    """Whether a name may be a clock's."""
    return isinstance(name, str) and time_evidence(name) > Evidence.NONE


def is_fraction_name(name: str) -> bool:
    """Whether a name is only that of a part of a second, as in a date that has several columns."""
    return bool(re.fullmatch(r"[mnu]s(ecs?)?|(milli|micro|nano)sec(ond)?s?", simplify_name(name)))


def is_meaningless_name(name: str) -> bool:
    """Whether it is none, or one that a program makes up."""
    return bool(re.fullmatch(r"(col|column|field|unnamed|var|v)?\d+|", simplify_name(name)))


def is_minutes_first(name: str) -> bool:
    """Whether a heading such as ``time (mm:ss)`` says that 1:30 is not an hour and a half."""
    return bool(re.search(r"(?<![\w:])(mm?|min):s", name, re.IGNORECASE))


def is_ambiguous_group_name(name: str) -> bool:
    """Whether a name for groups could as well be that of the classes."""
    return simplify_name(name).startswith(("speaker", "animal", "machine"))


def is_ambiguous_key_name(name: str) -> bool:
    """Whether a name for a label, an id or a group could as well be that of a channel."""
    return simplify_name(name) in _AMBIGUOUS_KEY_NAMES


def is_sensor_name(name: str) -> bool:
    """Whether a column is named like a sensor's channel: ``aX``, ``gyro_z``, ``EMG 3``."""
    return bool(_SENSOR.fullmatch(split_words(re.sub(r"\d+|[(\[].*", "", name))))


def event_bound(name: str) -> str | None:
    """Whether a column holds an event's "start", its "end" or its "duration"."""
    match = _EVENT_BOUND.match(split_words(name))
    return match and match.lastgroup
