"""Printing what the library describes, with flags in place of its arguments."""

import sys
from collections.abc import Sequence

import click

from aeon_lvq._utils.display import Block, as_text
from aeon_lvq._utils.messages import as_flags


def echo_blocks(blocks: Sequence[Block], *, err: bool = False) -> None:
    if blocks:
        click.echo(as_flags(as_text(blocks)), err=err)


def shows_progress(quiet: bool, asked: bool = False) -> bool:
    """A bar would clutter a log or a pipe, so it is shown there only if it is ``asked`` for."""
    return asked or (not quiet and sys.stderr.isatty())
