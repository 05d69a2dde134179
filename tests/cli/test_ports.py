"""record and spot on a pseudo-terminal, which stands in for a serial port."""

import os
import queue
import select
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from cli.commands import error_line, invoke, output
from data_files import assert_same, moves, rows
from streams import shared_spotter, stream

from aeon_lvq import read_dataset, read_recordings, save_model
from aeon_lvq._reading.live.port import open_port
from aeon_lvq.cli._input.streams import Stream, forward_typing

termios = pytest.importorskip("termios")
A, B = moves(0, 60), moves(1, 60)
T = np.arange(60) / 50


@contextmanager
def on_a_port(*arguments):
    """The command as a service runs it, with no terminal; and the board's end of its port."""
    board, port = os.openpty()
    command = [sys.executable, "-m", "aeon_lvq", *(each or os.ttyname(port) for each in arguments)]

    def heed_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(
        command, text=True, start_new_session=True, preexec_fn=heed_ctrl_c, **pipes
    ) as process:
        try:
            yield process, board, port
        finally:
            process.kill()
            for end in (board, port):
                with suppress(OSError):
                    os.close(end)


def send(board, port, text):
    """Return once the command has read it all, and has echoed nothing."""
    for line in text.splitlines(keepends=True):
        os.write(board, line.encode())
    time.sleep(0.1)
    while select.select([port], [], [], 0)[0]:
        time.sleep(0.05)
    assert not select.select([board], [], [], 0)[0]


@pytest.mark.parametrize(("ending", "count"), [("unplug", 60), ("ctrl-c", 60), ("ctrl-c", 5)])
def test_record_loses_no_row(ending, count):
    with on_a_port("record", None, "-o", "gestures/punch/", "--baud", "57600") as (
        process,
        board,
        port,
    ):
        assert "at 57600 baud" in process.stderr.readline()
        assert termios.tcgetattr(port)[5] == termios.B57600
        send(board, port, "time,x,y,z\r\n" + rows(T[:count], A[:, :count]) + "9,1,2,0.")
        os.close(board) if ending == "unplug" else process.send_signal(signal.SIGINT)
        said, warned = process.communicate(timeout=20)
    assert (process.returncode, said) == (
        0,
        f"gestures/punch/take1.csv: {count} rows, and 1 line left out\n",
    )
    assert ("disconnected" in warned) == (ending == "unplug")
    assert_same([read_recordings("gestures/punch/take1.csv")[0].values], [A[:, :count]])


def test_what_is_recorded_is_read_with_its_folders_label():
    for label, x in [("punch", A), ("wave", B), ("wave", A)]:
        lines = rows(T, x, "none").splitlines(keepends=True)
        lines[40:40] = ["low battery\n", "0.79,1.2\n"]
        given = "7,none\nReady\ntime,x,y,z,label\n" + "".join(lines)
        assert "60 rows, and 3 lines left out" in output(f"record - -o data/{label}", input=given)
    X, y = read_dataset("data")
    assert_same(X, [A, B, A])
    assert y.tolist() == ["punch", "wave", "wave"]
    assert "exists already" in error_line("record - -o data/wave/take2.csv")


def test_blank_lines_still_divide_and_text_stays_text():
    given = "x;y;z;label\n" + "\n".join(rows(x, "=1+1", separator=";") for x in (A, B))
    output("record - -o a.csv", input=given.replace(".", ","))
    X, y = read_dataset("a.csv")
    assert_same(X, [A, B])
    assert (y[0], Path("a.csv").read_text().splitlines()[1][-6:]) == ("=1+1", ",'=1+1")


def test_noise_saves_nothing_and_points_at_the_baud_rate():
    result = invoke("record - -o a.csv", input=b"\xe3\x80\xfe\n" * 50)
    assert "check the baud rate" in result.stderr
    assert (result.exit_code, Path("a.csv").exists()) == (1, False)


def test_a_port_that_was_set_up_keeps_its_speed():
    board, port = os.openpty()
    for given, expected in [(None, 115200), (9600, 9600), (None, 9600)]:
        with open_port(os.ttyname(port), given) as opened:
            assert opened.baudrate == expected
    os.close(port)
    os.close(board)


@pytest.mark.slow
def test_spot_writes_the_open_event_when_unplugged():
    save_model(shared_spotter(), "m.lvq")
    x, table = stream(2, seed=1)
    with on_a_port("spot", "m.lvq", None) as (process, board, port):
        process.stdout.readline()
        send(board, port, rows(x[:, : table[1][1] + 12].round(3)))
        os.close(board)
        said, warned = process.communicate(timeout=20)
    assert [line.split(",")[2] for line in said.splitlines()] == [label for *_, label in table]
    assert "disconnected" in warned


@pytest.mark.parametrize(("system", "baud"), [("darwin", 115_200), ("linux", 9600)])
def test_only_linux_remembers_that_a_port_was_set_to_9600_baud(system, baud, monkeypatch):
    import serial  # noqa: F401  (it looks at the platform when it is imported)

    board, port = os.openpty()
    settings = termios.tcgetattr(port)
    settings[3:6] = 0, termios.B9600, termios.B9600
    termios.tcsetattr(port, termios.TCSANOW, settings)
    monkeypatch.setattr(sys, "platform", system)
    with open_port(os.ttyname(port), None) as opened:
        assert opened.baudrate == baud
    os.close(board), os.close(port)


def test_a_typed_label_goes_to_the_board_as_utf_8(monkeypatch):
    keys, console = os.openpty()
    sent = queue.Queue()
    with open(console, encoding="cp850") as keyboard:
        monkeypatch.setattr(sys, "stdin", keyboard)
        monkeypatch.setattr(sys, "platform", "win32")
        assert forward_typing(Stream("COM3", SimpleNamespace(write=sent.put), None))
        os.write(keys, "drücken\n".encode("cp850"))
        assert sent.get(timeout=20) == "drücken\n".encode()
        os.close(keys)
