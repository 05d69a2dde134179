"""Dividing a set of paths into the tokens that stand at the same place in all of them."""

import re
from dataclasses import dataclass
from functools import cached_property

from aeon_lvq._reading.files.file import split_name
from aeon_lvq._reading.paths import names

# Replaces the characters of a time stamp, a sensor and the like, which can be no label or group.
_MASK = "\0"
_SEPARATORS = "_- ."
_NOISE = re.compile(rf"(?:{names.COUNTER_WORDS})\d+|(?=.*\d.*\d)[a-f\d]{{8,}}", re.I)
_WORD_AND_NUMBER = re.compile(rf"([^\d{_MASK}]+)(\d+|{_MASK}{{2,}})")


@dataclass(eq=False)
class Token:
    """One place in the paths, with the text that each path has there."""

    values: list[str]
    # The text between the token before and this one.
    before: str = ""
    # Whether a pattern needs {:d} for it, as nothing else tells where the token before ends.
    is_counter: bool = False

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.values)

    @property
    def is_number(self) -> bool:
        return all(map(str.isdigit, self.distinct))

    @property
    def is_masked(self) -> bool:
        return any(_MASK in value for value in self.distinct)

    @property
    def is_noise(self) -> bool:
        is_known = (_NOISE.fullmatch(v) or names.CONTAINER.fullmatch(v) for v in self.distinct)
        return self.is_masked or all(is_known)


def _masked(name: str) -> str:
    name = names.UPLOAD_ID.sub("." + _MASK, name)
    for pattern in (names.STAMP, names.RATE):
        name = pattern.sub(lambda match: re.sub(r"[^\W_]", _MASK, match[0]), name)
    return names.SENSOR.sub(_MASK, name)


def _split(values: list[str], before: str = "") -> list[Token]:
    distinct = set(values)
    counts = {mark: {value.count(mark) for value in distinct} for mark in _SEPARATORS}
    for mark in _SEPARATORS:
        parts = [value.rpartition(mark) for value in distinct]
        if len(counts[mark]) > 1 and all(head and tail.isdigit() for head, _, tail in parts):
            # A counter, after names of which some hold the separator themselves.
            heads, _, tails = map(list, zip(*(v.rpartition(mark) for v in values), strict=True))
            return [*_split(heads, before), Token(tails, mark, is_counter=True)]
    for mark in sorted(_SEPARATORS, key=lambda mark: len(counts[mark]) > 1):
        if count := min(counts[mark]):
            columns = zip(*(value.split(mark, count) for value in values), strict=True)
            marks = [before] + [mark] * count
            return [t for c, m in zip(columns, marks, strict=True) for t in _split(list(c), m)]
    matches = [_WORD_AND_NUMBER.fullmatch(value) for value in values]
    pairs = [match.groups() for match in matches if match]
    if len(pairs) == len(values) and len({word for word, _ in pairs}) > 1:
        words, numbers = map(list, zip(*pairs, strict=True))
        return [Token(words, before), Token(numbers, is_counter=True)]
    return [Token(values, before)]


def tokenize(paths: list[str]) -> list[tuple[list[Token], str]]:
    """For each level of paths that have one depth: its tokens, and the extension that all have."""
    levels = []
    columns = list(zip(*(path.split("/") for path in paths), strict=True))
    for level, column in enumerate(columns, 1):
        has_suffix = level == len(columns) or all(name.lower().endswith(".zip") for name in column)
        split = {name: split_name(name) if has_suffix else (name, "") for name in set(column)}
        # Where every name has a number such as (2), a pattern needs a field for it.
        copy = (
            f" {_MASK}"
            if all(" (" in stem and names.COPY.search(stem) for stem, _ in split.values())
            else ""
        )
        stems = {
            name: _masked(names.COPY.sub("", stem)) + copy for name, (stem, _) in split.items()
        }
        suffixes = {suffix for _, suffix in split.values()}
        tokens = _split([stems[name] for name in column])
        levels.append((tokens, suffixes.pop() if len(suffixes) == 1 else ""))
    return levels
