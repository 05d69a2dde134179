"""Following a page of the manual, as a reader would.

Its Python blocks share one session, its C block is saved as main.c, and its shell blocks are run.
A block after the comment "not run" is left out. To renew what the pages show, which is each
block called "output" and each picture that an example draws, run

    python tests/manual.py [PAGE...]
"""

import contextlib
import io
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from unittest import mock

import matplotlib.pyplot as plt
from click.testing import CliRunner

from aeon_lvq.cli import main

DOCS = Path(__file__).resolve().parents[1] / "docs"
WALKS = [DOCS / "start.md", *sorted(set(DOCS.glob("guides/*.md")) - {DOCS / "guides/index.md"})]
BLOCK = re.compile(r"^(<!-- not run -->\n)?```(\S*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


def blocks(page, language):
    found = BLOCK.findall(page.read_text("utf-8"))
    return [code for skipped, kind, code in found if kind == language and not skipped]


def _run_command(line):
    program, *arguments = shlex.split(line)
    if program != "aeon-lvq":
        return subprocess.check_output(line, shell=True, text=True)
    # In this process, as importing aeon takes longer than most commands; and with no progress bars.
    with mock.patch("tqdm.std.tqdm.display", return_value=False):
        result = CliRunner().invoke(main, arguments, prog_name=program, catch_exceptions=False)
    assert result.exit_code == 0, f"{line}\n{result.output}"
    return result.output.lstrip("\n")


def follow(page):
    """Run the examples in the current folder, and return the page with what they printed."""
    session, printed = {}, ""

    def run(block):
        nonlocal printed
        skipped, language, code = block.groups()
        if skipped:
            return block[0]
        if language == "output":
            return f"```output\n{printed}```"
        if language == "python":
            with contextlib.redirect_stdout(io.StringIO()) as stream:
                exec(code, session)
            printed = stream.getvalue()
        elif language == "sh":
            printed = "".join(map(_run_command, code.replace("\\\n", "").splitlines()))
        elif language == "c":
            Path("main.c").write_text(code)
        return block[0]

    plt.switch_backend("agg")
    try:
        return BLOCK.sub(run, page.read_text("utf-8"))
    finally:
        plt.close("all")


def renew(page):
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        text = follow(page)
        page.write_text(re.sub(r" +\n", "\n", text), "utf-8")
        for picture in re.findall(r"!\[.*?\]\((.*?)\)", text):
            (drawn,) = Path().rglob(Path(picture).name)
            shutil.copyfile(drawn, page.parent / picture)


if __name__ == "__main__":
    for each in [Path(name).resolve() for name in sys.argv[1:]] or WALKS:
        renew(each)
