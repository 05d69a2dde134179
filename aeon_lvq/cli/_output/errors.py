"""Showing a user's mistake, or a warning, as one line."""

import io
import os
import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import click

from aeon_lvq._utils.messages import as_flags


class OneLineErrors(click.Group):
    """A group whose commands may simply raise. ``AEON_LVQ_TRACEBACK=1`` shows where."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _one_line():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors == "strict":
            # On Windows, redirected output has a code page that lacks most of the world's letters.
            sys.stdout.reconfigure(errors="backslashreplace")
        with _one_line(), warnings.catch_warnings():
            warnings.showwarning = partial(_show_warning, set())
            return super().invoke(ctx)


def _show_warning(shown: set[str], message: Warning | str, *origin: Any, **named: Any) -> None:
    # A command may fit many times, as for folds or for a board.
    if str(message) in shown:
        return
    shown.add(str(message))
    # Only the items of a list, which are indented by two spaces, get lines of their own.
    lines = (" ".join(line.split()) for line in re.split(r"\n  (?=\S)", as_flags(message)))
    click.echo("Warning: " + "\n  ".join(lines), err=True)


@contextmanager
def _one_line() -> Iterator[None]:
    try:
        yield
    except (BrokenPipeError, click.exceptions.NoArgsIsHelpError):
        raise
    except click.UsageError as error:
        hint = f" See '{error.ctx.command_path} --help'." if error.ctx else ""
        raise click.UsageError(" ".join(error.format_message().split()) + hint) from None
    except (ValueError, TypeError, OSError, ImportError, MemoryError) as error:
        if os.environ.get("AEON_LVQ_TRACEBACK"):
            raise
        message = as_flags(error) or type(error).__name__
        if isinstance(error, OSError) and error.filename:
            message = f"{error.filename}: {error.strerror}"
        raise click.ClickException(" ".join(message.splitlines())) from None
