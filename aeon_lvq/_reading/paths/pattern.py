"""The ``path_pattern`` option, which says which part of a path is which."""

import os
import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise

from aeon_lvq._reading.files.file import File, PathFields, split_name
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import mention
from aeon_lvq._utils.text import counted, quote_paths

_FIELD = re.compile(r"\{\{|\}\}|\{([^{}:]*)(?::([^{}]+))?\}")
_NAMES = ("label", "group", "sensor")
_ZIP = re.compile(r"\.zip(?=/)", re.IGNORECASE)
# Stands for the sensor in the name of a take.
NO_SENSOR = "\0"


def _within_a_name(text: str) -> str:
    return text


_within_a_name.pattern = r"[^/]+?"  # type: ignore[attr-defined]


def _check(pattern: str) -> None:
    fields = [match for match in _FIELD.finditer(pattern) if match[1] is not None]
    fault = None
    if set("{}") & set(_FIELD.sub("", pattern)):
        fault = "has a brace that is not closed or not opened"
    for match in fields:
        if match[1] not in ("", *_NAMES):
            fault = f"has the unknown field {match[0]}"
    for first, second in pairwise(fields):
        if first.end() == second.start() and not (first[2] or second[2]):
            fault = f"has nothing between {first[0]} and {second[0]} that tells where one ends"
    if fault:
        raise ValueError(
            mention(path_pattern=pattern)
            + f" {fault}; its fields are {{label}}, {{group}} and {{sensor}}, with {{}} for any "
            "text and {:d} for a number"
        )


def _typed(match: re.Match[str]) -> str:
    """A field that stays within one name. Only a ``{}`` between slashes may span folders."""
    before, after = match.string[: match.start()][-1:], match.string[match.end() :][:1]
    spans_folders = match[0] == "{}" and before in "/" and after in "/"
    return match[0] if match[1] is None or match[2] or spans_folders else f"{{{match[1]}:name}}"


def _spellings(path: str) -> Iterator[str]:
    """A pattern may leave out the extension, a ``.gz``, and the ``.zip`` of a zip."""
    path = unicodedata.normalize("NFC", path)
    for text in dict.fromkeys([_ZIP.sub("", path), path]):
        stem, suffix = split_name(text)
        yield from dict.fromkeys([stem, text[: len(stem + suffix)], text])


class PathPattern:
    """A pattern such as ``{group}/{label}_{}.csv``, in the syntax of the library parse."""

    def __init__(self, text: str) -> None:
        import parse

        _check(text)
        self.text = text
        plain = unicodedata.normalize("NFC", text).replace("\\", "/").removeprefix("./")
        self._n_parts = plain.count("/") + 1
        try:
            self._parser = parse.compile(_FIELD.sub(_typed, plain), {"name": _within_a_name})
        except (ValueError, KeyError) as error:
            raise ValueError(mention(path_pattern=text) + f" is malformed: {error}") from None

    def match(self, *paths: str) -> PathFields | None:
        """The fields of the first of the paths that matches. They are text, as it is written."""
        for text in (spelling for path in paths for spelling in _spellings(path)):
            if (result := self._parser.parse(text)) is not None:
                spans = [result.spans.get(name) for name in _NAMES]
                label, group, sensor = (span and text[span[0] : span[1]].strip() for span in spans)
                take = spans[2] and text[: spans[2][0]] + NO_SENSOR + text[spans[2][1] :]
                return PathFields(label, group, sensor, take)
        return None

    def match_file(self, file: File, may_reach_above: bool) -> PathFields | None:
        """With ``may_reach_above``, a pattern of more parts also takes in the caller's path."""
        below = [path for path in file.relative_paths if path]
        fields = self.match(*below)
        is_longer = not below or self._n_parts > below[-1].count("/") + 1
        if fields is None and is_longer and (may_reach_above or not below):
            whole = os.path.abspath(file.name).replace(os.sep, "/").split("/")
            fields = self.match("/".join(whole[-self._n_parts :]))
        return fields


def select_files(
    files: list[File], pattern: PathPattern, is_part: bool, notes: Notes
) -> list[File]:
    """The files that match, with their fields set.

    ``is_part`` says that the paths may be only some folders of the set that the pattern is for.
    """
    kept, left_out = [], []
    for file in files:
        names_the_zip = ".zip/" in pattern.text.lower() and file.root.lower().endswith(".zip")
        if fields := pattern.match_file(file, is_part or names_the_zip):
            file.fields = fields
            kept.append(file)
        else:
            left_out.append(file.relative_paths[-1] or file.name)
    if left_out and not kept:
        raise ValueError(
            mention(path_pattern=pattern.text)
            + f" matches none of the {counted(len(files), 'file')}; it must match all of a path "
            f"such as {left_out[len(left_out) // 2]!r}"
        )
    if left_out:
        notes.warn(
            f"left out {len(left_out):,} of {counted(len(files), 'file')} for not matching "
            + mention(path_pattern=...)
            + f": {quote_paths(left_out)}"
        )
    return kept
