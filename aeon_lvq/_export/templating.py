"""Reading the templates, in which every name starts with ``lvq_`` or ``LVQ_``."""

import re
from collections.abc import Mapping
from pathlib import Path
from string import Template as Substitution

from aeon_lvq._device.program import Template

TEMPLATES = Path(__file__).with_name("templates")


def prefixed(code: str, prefix: str) -> str:
    prefixes = {"lvq": prefix, "LVQ": prefix.upper()}
    return re.sub(r"\b(lvq|LVQ)(?=_)", lambda found: prefixes[found[0]], code)


def _chosen(text: str, features: Mapping[str, bool]) -> str:
    """``text`` with each ``#if HAS_NAME`` or ``#if !HAS_NAME`` settled. Other tests stay."""
    kept = []
    # For each open #if: whether its present branch is taken, or None if it is the compiler's.
    taken: list[bool | None] = []
    for line in text.splitlines(keepends=True):
        if ours := re.fullmatch(r"#if (!?)HAS_(\w+)\n", line):
            taken.append(features.get(ours[2], False) != bool(ours[1]))
            continue
        if line.startswith("#if"):
            taken.append(None)
        elif line.startswith("#else") and taken[-1] is not None:
            taken[-1] = not taken[-1]
            continue
        elif line.startswith("#endif") and taken.pop() is not None:
            continue
        if False not in taken:
            kept.append(line)
    return "".join(kept)


def filled(
    name: str | Template, prefix: str, features: Mapping[str, bool], fields: Mapping[str, object]
) -> str:
    """A template's text for these features. The fields go in last, and as they are."""
    path, _, view = name if isinstance(name, Template) else Template(TEMPLATES / f"{name}.in")
    text = path.read_text("ascii")
    if view:
        text = re.sub(
            r"\b(LVQ|HAS)_VIEW", rf"\1_{view.upper()}", text.replace("lvq_view", f"lvq_{view}")
        )
    return Substitution(prefixed(_chosen(text, features), prefix)).substitute(fields)
