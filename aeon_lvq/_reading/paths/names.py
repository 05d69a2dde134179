"""The parts of a name that are no label: time stamps, counters, sensors and people."""

import re

from aeon_lvq._reading.sniff.names import GROUP_WORDS

GAP = r"[\s_.#-]"
_HOUR = rf"\d\d(?:[-_.:h]?\d\d){{1,2}}(?:[.,_-]\d{{3,6}})?(?:{GAP}?[ap]m|z|[+-]\d\d:?\d\d)?"
_DAY = (
    r"(?:(?:19|20)\d\d[-_.]?[01]\d[-_.]?[0-3]\d|\d\d?[-_.]\d\d?[-_.](?:19|20)\d\d)"
    rf"(?:(?:t|{GAP}+(?:at )?)?(?:{_HOUR}|\d\.\d\d\.\d\d(?:\s[ap]m)?))?"
)
STAMP = re.compile(rf"(?<!\d)(?:{_DAY}|1\d{{9,18}}(?:\.\d+)?|\d\d[-.:]\d\d[-.:]\d\d$)(?!\d)", re.I)
# What a file manager adds to a second file of one name.
COPY = re.compile(rf"(?:\s*\(\d+\)|{GAP}+copy(?: \d+)?)+$", re.I)
COUNTER_WORDS = r"take|trial|rep|sample|rec|recording|session|no|nr"
COUNTER = re.compile(
    rf"\.(?=[a-z]*\d)[a-z\d]{{7,}}$|(?:{GAP}+(?:{COUNTER_WORDS}))?{GAP}*\d+$", re.I
)
# Edge Impulse follows the label with a hash, the name of a server, and the number of a segment.
UPLOAD_ID = re.compile(r"\..*\bingestion-.*|(?:\.[a-z]+)?\.\d[a-z\d]{6,8}\.s\d+$")
CONTAINER = re.compile(
    r"train(ing)?|test(ing)?|val(id(ation)?)?|dev|eval|fold[ _-]?\d+"
    r"|all|(raw[ _-]?)?data(set)?|raw|recordings|samples|files|logs|csv|wavs?|audio",
    re.I,
)
PERSON_WORDS = "|".join([*GROUP_WORDS, "sub"])
# The likeliest first. A single letter may stand for other things, as s does for a sample.
GROUP_TOKENS = [
    re.compile(rf"(?<![^\W_])(?:{words})[ _=-]?\d+(?![^\W_])", re.I)
    for words in (PERSON_WORDS, "p", "s", "p|s", "day")
]
NAMED_PERSON = re.compile(
    rf"(?:subject|participant|volunteer)[ _-]\w+|(?:{PERSON_WORDS})(?:_id)?=.+", re.I
)
PEOPLE_FOLDER = re.compile(rf"(?:{PERSON_WORDS})s|people", re.I)
WORD_START = r"(?:(?<![A-Za-z])|(?<=[a-z])(?=[A-Z]))"
SENSOR = re.compile(
    rf"{WORD_START}(?i:(?:(?:watch|wrist)(?=[a-z]))?"
    r"(?:(?:linear|total|user)[ _]?)?"
    r"(?:accelerometer|acceleration|accel|acc|gyroscope|gyro|gyr|magnetometer|magnetic[ _]?field"
    r"|magn|mag|gravity|orientation|barometer|rotation[ _]?vector)"
    r"(?:[ _]?uncalibrated)?)(?![A-Za-z])"
)
RATE = re.compile(r"\d+(?:\.\d+)?[ _]?k?Hz(?![a-z])", re.I)


def trimmed(name: str) -> str:
    return re.sub(rf"^{GAP}+|{GAP}+$", "", name)


def without_stamp(name: str) -> str:
    return trimmed(STAMP.sub("", COPY.sub("", name)))
