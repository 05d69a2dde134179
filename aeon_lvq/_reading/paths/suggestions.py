"""Doubting the labels that were guessed from paths, and finding the patterns to try instead."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from aeon_lvq._reading.paths.names import COUNTER_WORDS, GROUP_TOKENS, NAMED_PERSON, PERSON_WORDS
from aeon_lvq._reading.paths.pattern import PathPattern
from aeon_lvq._reading.paths.tokens import Token, tokenize
from aeon_lvq._utils.messages import advice, joined
from aeon_lvq._utils.text import counted, natural_key, quote_all

_MAX_PATTERNS = 3
# Fewer files than this show no structure.
_MIN_FILES = 4
# From this many files on, about a class for each is doubtful by itself.
_MANY_FILES = 6

_Levels = list[tuple[list[Token], str]]


def _determines(values: Sequence[str], others: Sequence[str]) -> bool:
    return len(set(zip(values, others, strict=True))) == len(set(values))


def _is_alike(values: Sequence[str], others: Sequence[str]) -> bool:
    return _determines(values, others) and _determines(others, values)


def _follows(token: Token, previous: Token | None, words: str) -> bool:
    if previous is None or not token.before:
        return False
    return all(re.fullmatch(words, value, re.IGNORECASE) for value in previous.distinct)


def _varying(levels: _Levels) -> tuple[list[Token], list[Token]]:
    """The tokens that are named as groups are, and the others that could be a label or a group."""
    groups, others = [], []
    for tokens, _ in levels:
        for previous, token in zip([None, *tokens], tokens, strict=False):
            if (
                len(token.distinct) < 2
                or token.is_noise
                or _follows(token, previous, COUNTER_WORDS)
            ):
                continue
            patterns = [*GROUP_TOKENS, NAMED_PERSON]
            is_group = any(all(map(pattern.fullmatch, token.distinct)) for pattern in patterns)
            if is_group or _follows(token, previous, f"{PERSON_WORDS}|day"):
                groups.append(token)
            elif len(token.distinct) <= len(token.values) * (1 / 2 if token.is_number else 2 / 3):
                others.append(token)
    return groups, others


def _before_a_counter(levels: _Levels) -> list[Token]:
    """The numbers in the files' names that a later number leaves nothing to count."""
    return [token for token in levels[-1][0] if token.is_number and len(token.distinct) > 1][:-1]


def _render(levels: _Levels, fields: dict[Token, str]) -> str:
    parts = []
    for tokens, suffix in levels:
        texts = []
        for token in tokens:
            is_fixed = len(token.distinct) == 1 and not token.is_masked
            fixed = token.values[0].replace("{", "{{").replace("}", "}}")
            blank = "{:d}" if token.is_counter else fixed if is_fixed else "{}"
            texts.append(token.before + fields.get(token, blank))
        # After the last field, one {} stands for all the rest.
        end = max((index + 1 for index, token in enumerate(tokens) if token in fields), default=0)
        end += 0 < end < len(tokens) and tokens[end].is_counter
        rest = tokens[end].before + "{}" if end < len(tokens) else ""
        parts.append("".join(texts[:end]) + rest + suffix)
    return "/".join(parts)


def _like_a_person(token: Token) -> tuple[bool, ...]:
    """Sorts the tokens from the likeliest label to the likeliest group."""
    values = token.distinct
    are_initials = all(len(value) <= 2 and value.isalpha() for value in values)
    has_digits = any(any(map(str.isdigit, value)) for value in values)
    is_lopsided = max(Counter(token.values).values()) > 0.75 * len(token.values)
    return is_lopsided, are_initials, has_digits, all(value.istitle() for value in values)


def _gives_groups(pattern: str, paths: list[str], group: Token) -> bool:
    """Whether the pattern finds no more groups than the token has, and not one for each file."""
    found = {fields.group for fields in map(PathPattern(pattern).match, paths) if fields}
    return len(found) <= min(len(group.distinct), len(paths) - 1)


def _patterns(
    levels: _Levels, paths: list[str], groups: list[Token], candidates: list[Token]
) -> Iterator[str]:
    ranked = sorted(candidates, key=lambda token: (_like_a_person(token), len(token.distinct)))
    for label in ranked:
        # A person performs several classes, and a class is performed by several people.
        crossed = [
            token
            for token in [
                *groups,
                *(each for each in reversed(ranked) if not _like_a_person(each)[0]),
            ]
            if not (
                _determines(token.values, label.values) or _determines(label.values, token.values)
            )
        ]
        # What ends a name and has digits, as R01 does, more likely counts the takes.
        crossed.sort(
            key=lambda t: t not in groups and t is levels[-1][0][-1] and _like_a_person(t)[2]
        )
        group = next(iter(crossed or groups), None)
        pattern = _render(levels, {label: "{label}"} | ({group: "{group}"} if group else {}))
        if group and not _gives_groups(pattern, paths, group):
            pattern = _render(levels, {label: "{label}"})
        yield pattern


def _as_guessed(paths: list[str], labels: list[str]) -> list[str]:
    """The pattern that confirms the guess, if the labels are whole names of folders."""
    columns = list(zip(*(path.split("/") for path in paths), strict=True))
    levels = [level for level, column in enumerate(columns) if list(column) == labels]
    return ["{}/" * level + "{label}/{}" for level in levels[:1]]


def _listed(values: Sequence[str | None], noun: str, plural: str | None = None) -> str:
    distinct = sorted(set(filter(None, values)), key=natural_key)
    return f"{counted(len(distinct), noun, plural)} ({quote_all(distinct)})"


def _describe(pattern: str, paths: list[str]) -> str | None:
    match = PathPattern(pattern).match
    found = list(filter(None, map(match, paths)))
    if 2 * len(found) < len(paths):
        return None
    text = (
        advice(path_pattern=pattern)
        + f" gives {_listed([f.label for f in found], 'class', 'classes')}"
    )
    if found[0].group:
        text += f" and {_listed([fields.group for fields in found], 'group')}"
    return text + f", and leaves out {len(paths) - len(found):,}" * (len(found) < len(paths))


def doubt_about_labels(all_paths: list[str], all_labels: list[str], one_each: bool) -> str | None:
    """A warning with the likely patterns, or None if the paths leave little doubt.

    ``one_each`` says that each file gives only one series, which is too few for a class.
    """
    depth = Counter(path.count("/") for path in all_paths).most_common(1)[0][0]
    kept = [k for k, path in enumerate(all_paths) if path.count("/") == depth]
    paths, labels = [all_paths[k] for k in kept], [all_labels[k] for k in kept]
    if len(paths) < _MIN_FILES:
        return None
    levels = tokenize(paths)
    groups, others = _varying(levels)
    # A number counts the takes, unless it went into the label or another does that.
    numbers = _before_a_counter(levels)
    candidates = [
        t for t in others if not t.is_number or t in numbers or _determines(labels, t.values)
    ]
    is_one_word = any(_is_alike(labels, t.values) and not t.is_number for t in candidates)
    rivals = [
        token
        for token in candidates
        if not (
            _determines(labels, token.values) and (is_one_word or _is_alike(labels, token.values))
        )
    ]
    is_class_a_file = len(paths) >= _MANY_FILES and len(set(labels)) > 0.6 * len(paths)
    if not (rivals or (is_class_a_file and one_each)):
        return None
    likely = list(_patterns(levels, paths, groups, candidates))[:_MAX_PATTERNS]
    patterns = dict.fromkeys(likely + _as_guessed(paths, labels))
    lines = list(filter(None, (_describe(pattern, all_paths) for pattern in patterns)))
    cause = "about one for each file" if is_class_a_file else "but several parts of the paths vary"
    return (
        f"the labels are guessed from the paths, and may be wrong: they give "
        f"{_listed(all_labels, 'class', 'classes')}, {cause}; say which part is the label with "
        + joined("\n  ", ["one of these:" if lines else advice(path_pattern=...), *lines])
    )
