"""The bytes of a serial port, a pipe or standard input, until they end or the user stops them."""

import codecs
import os
import re
import select
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import click

_CHUNK_BYTES = 1 << 16
_WINDOWS_PORT = re.compile(r"(\\\\\.\\)?COM\d+\\?", re.IGNORECASE)
_STOP_SIGNALS = [getattr(signal, n) for n in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, n)]


def _is_windows_port(path: object) -> bool:
    return sys.platform == "win32" and bool(_WINDOWS_PORT.fullmatch(str(path)))


def _is_stream(path: Path) -> bool:
    return str(path) == "-" or _is_windows_port(path) or path.is_fifo() or path.is_char_device()


def check_live(paths: Sequence[Path], baud: int | None) -> bool:
    """Whether the paths name a stream, which must go alone."""
    is_live = any(map(_is_stream, paths))
    if baud and not is_live:
        raise click.UsageError("--baud needs a serial port for PATH.")
    if is_live and len(paths) > 1:
        raise click.UsageError("a live stream goes alone, with no other PATH.")
    return is_live


class _PathOrPort(click.Path):
    """A path that exists, or a name such as COM3, which is no file."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return Path(value) if _is_windows_port(value) else super().convert(value, param, ctx)


PATH_OR_PORT = _PathOrPort(exists=True, readable=False, allow_dash=True, path_type=Path)


class Stream:
    """Iterating gives chunks of bytes. A signal or a lost port ends that, and loses none."""

    def __init__(self, name: str, port: Any, file: Any) -> None:
        self.name, self.port, self._file = name, port, file
        # What ended the stream, if it did not end by itself.
        self.signal: int | None = None
        self.error: OSError | None = None
        self._descriptor = None
        if port is None and sys.platform != "win32":
            with suppress(OSError, ValueError):
                self._descriptor = file.fileno()

    def stop(self, number: int, frame: object) -> None:
        if self.signal is not None and self.port is None and self._descriptor is None:
            # Such a read cannot be polled, so a second Ctrl-C breaks it off.
            raise KeyboardInterrupt
        self.signal = number

    def _read(self, seconds: float) -> bytes | None:
        """The bytes that have come, which may be none; None at the end of the input."""
        if self.port is not None:
            return bytes(self.port.read(self.port.in_waiting or int(seconds > 0)))
        if (
            self._descriptor is not None
            and not select.select([self._descriptor], [], [], seconds)[0]
        ):
            return b""
        return self._file.read1(_CHUNK_BYTES) or None

    def __iter__(self) -> Iterator[bytes]:
        from aeon_lvq._reading.live.port import POLL_SECONDS

        is_last = False
        while not is_last:
            # After a signal, what has already arrived is still taken.
            is_last = self.signal is not None
            can_poll = self.port is not None or self._descriptor is not None
            try:
                data = self._read(POLL_SECONDS * (not is_last)) if can_poll or not is_last else None
            except OSError as error:
                self.error = error
                return
            if data is None:
                return
            if data:
                yield data

    @property
    def loss(self) -> str:
        return f"{self.name} was disconnected ({self.error})"

    def raise_if_stopped(self) -> None:
        if self.error is not None:
            raise OSError(self.loss)
        if self.signal == signal.SIGINT:
            raise KeyboardInterrupt
        if self.signal is not None:
            raise SystemExit(128 + self.signal)


@contextmanager
def open_stream(path: Path, baud: int | None) -> Iterator[Stream]:
    from aeon_lvq._reading.live.port import open_port, silence_echo

    with ExitStack() as stack:
        is_device = _is_windows_port(path) or path.is_char_device()
        if is_device and (port := open_port(str(path), baud)) is not None:
            stream = Stream(str(path), stack.enter_context(port), None)
        elif baud:
            raise click.UsageError("--baud needs a serial port, named by its path.")
        else:
            file = stack.enter_context(click.open_file(str(path), "rb"))
            stream = Stream("standard input" if str(path) == "-" else str(path), None, file)
            with suppress(OSError, ValueError):
                silence_echo(file.fileno())
        if threading.current_thread() is threading.main_thread():
            for number in _STOP_SIGNALS:
                if (before := signal.getsignal(number)) not in (signal.SIG_IGN, None):
                    signal.signal(number, stream.stop)
                    stack.callback(signal.signal, number, before)
        yield stream


def forward_typing(stream: Stream) -> bool:
    """Send the lines that are typed to the board, and return whether anyone can type."""
    try:
        keyboard = sys.stdin.fileno()
        is_in_front = sys.platform == "win32" or os.tcgetpgrp(keyboard) == os.getpgrp()
    except (OSError, ValueError, AttributeError):
        return False
    if stream.port is None or not (is_in_front and os.isatty(keyboard)):
        return False

    def forward() -> None:
        # Python's own reader knows Windows's console, which would otherwise give its code page.
        raw = getattr(sys.stdin.buffer, "raw", sys.stdin.buffer)
        decoder = codecs.getincrementaldecoder(sys.stdin.encoding)("replace")
        with suppress(OSError, ValueError):
            while typed := raw.read(1024):
                stream.port.write(decoder.decode(typed).encode())

    threading.Thread(target=forward, daemon=True).start()
    return True
