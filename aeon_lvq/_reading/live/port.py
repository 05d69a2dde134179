"""Serial ports, through pyserial."""

import os
import re
import sys
from contextlib import ExitStack
from typing import Any

DEFAULT_BAUD = 115_200
# A read returns after this many seconds, so that the caller can stop between two.
POLL_SECONDS = 0.1
_OWN_TERMINAL = re.compile(r"/dev/(tty|stdin|fd/\d+)")


def _baud_if_set_up(descriptor: int) -> int | None:
    """The speed of a port that has been made raw, as by stty. A fresh one's means nothing."""
    import termios

    *_, local_flags, _, speed, _ = termios.tcgetattr(descriptor)
    names = (name for name in dir(termios) if name[0] == "B" and name[1:].isdigit())
    rates = {getattr(termios, name): int(name[1:]) for name in names}
    # Only Linux keeps a port's settings. Elsewhere a fresh one is raw, at 9600 baud.
    is_fresh = local_flags & termios.ICANON or (sys.platform != "linux" and speed == termios.B9600)
    return None if is_fresh else rates.get(speed)


def open_port(path: str, baud: int | None) -> Any:
    """The port, raw and with no echo; None if the path is some other device."""
    import serial

    with ExitStack() as stack:
        if sys.platform != "win32":
            if _OWN_TERMINAL.fullmatch(path):
                return None
            # It stays open meanwhile, as closing a port may restart the board.
            descriptor = os.open(path, os.O_RDONLY | os.O_NOCTTY | os.O_NONBLOCK)
            stack.callback(os.close, descriptor)
            if not os.isatty(descriptor):
                return None
            baud = baud or _baud_if_set_up(descriptor)
        try:
            return serial.Serial(path, baud or DEFAULT_BAUD, timeout=POLL_SECONDS, write_timeout=1)
        except (serial.SerialException, ValueError) as error:
            raise OSError(
                f"cannot open {path} at {baud or DEFAULT_BAUD} baud ({error}); check the cable, "
                "and close any serial monitor"
            ) from None


def silence_echo(descriptor: int) -> None:
    """Keep a port that the shell has opened from sending its input back to the board."""
    if sys.platform == "win32" or not os.isatty(descriptor):
        return
    import termios

    try:
        # This succeeds only for the terminal that the user is typing in.
        os.tcgetpgrp(descriptor)
    except OSError:
        settings = termios.tcgetattr(descriptor)
        settings[3] &= ~(termios.ECHO | termios.ECHONL)
        termios.tcsetattr(descriptor, termios.TCSANOW, settings)
