"""From a text file's bytes to its lines."""

import codecs
import io
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from aeon_lvq._reading.files.file import File
from aeon_lvq._reading.files.limits import check_memory
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.tables.table import BYTES_PER_CELL
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice, mention

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def _unmarked_encoding(data: bytes) -> str:
    # Digits and separators have a zero byte each in UTF-16.
    start = data[:4096].rstrip(b"\0")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def marked_encoding(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)


def incremental_decoder(name: str) -> codecs.IncrementalDecoder:
    try:
        # This refuses the codecs that do not give text.
        "".encode(name)
        return codecs.getincrementaldecoder(name)()
    except LookupError:
        raise ValueError(mention(encoding=name) + " is unknown; try one such as 'cp1252'") from None


def _decoded(chunks: Iterable[bytes], encoding: str | None, notes: list[str]) -> Iterator[str]:
    """The text of each chunk, with Unix line ends."""
    chunks = iter(chunks)
    first = next(chunks, b"")
    marked = marked_encoding(first)
    name = marked or encoding or _unmarked_encoding(first)
    may_be_western = name == "utf-8" and not (marked or encoding)
    decoder, line_ends = (
        incremental_decoder(name),
        io.IncrementalNewlineDecoder(None, translate=True),
    )
    lines_before = 0
    for data in chain([first], chunks, [b""]):
        try:
            text = decoder.decode(data, not data)
        except UnicodeError as error:
            data = getattr(error, "object", data)
            line = lines_before + data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            # Some valid UTF-8 beside the fault means damage, or a code page that is not Western.
            western = may_be_western and data.decode(name, "ignore").isascii()
            if not western or "\ufffd" in (text := data.decode("cp1252", "replace")):
                raise ValueError(
                    f"line {line} is not {name} text; pass the right "
                    + advice(encoding=...)
                    + ", or save as UTF-8"
                ) from None
            name, decoder = "cp1252", incremental_decoder("cp1252")
            notes.append(
                f"line {line} is not UTF-8, so the file was read as Windows-1252; if labels "
                "look wrong, pass its code page, such as " + mention(encoding="cp1251")
            )
        may_be_western &= text.isascii()
        lines_before += data.count(b"\n")
        # Files joined end to end keep their marks.
        yield line_ends.decode(text, not data).replace("\ufeff", "")


def _text_blocks(chunks: Iterable[bytes], encoding: str | None, notes: list[str]) -> Iterator[str]:
    """The text, in pieces that end with a line and outside quotes. A small file is one piece."""
    held: list[str] = []
    size = 0
    for text in _decoded(chunks, encoding, notes):
        end = text.rfind("\n") + 1
        if size and end:
            block = "".join([*held, text[:end]])
            if '"' not in block or block.count('"') % 2 == 0 or size > 1 << 23:
                yield _checked(block)
                held, size, text = [], 0, text[end:]
        held.append(text)
        size += len(text)
        check_memory(4 * size)
    # DOS tools end a file with Ctrl-Z, and loggers fill the rest of a card's block with zeros.
    last = "".join(held)
    yield _checked(last.rstrip("\0").removesuffix("\x1a"))


def _checked(text: str) -> str:
    if "\0" in text:
        raise ValueError("the file is binary or damaged, not text; check its extension")
    return text


def whole_text(blocks: Iterable[str]) -> str:
    """The blocks joined, if there is the memory to split them all into cells."""
    kept, needed = [], 0
    for block in blocks:
        needed += 3 * len(block) + BYTES_PER_CELL * sum(map(block.count, ",;|\t\n "))
        check_memory(needed)
        kept.append(block)
    return "".join(kept)


def file_blocks(file: File, options: ReadOptions, notes: Notes) -> Iterator[str]:
    return _text_blocks(file.chunks(), options.encoding, notes.warnings)


def file_text(file: File, options: ReadOptions, notes: Notes) -> str:
    return whole_text(file_blocks(file, options, notes))


def read_lines(path: Path, encoding: str | None, notes: list[str]) -> list[str]:
    """The lines of a small file, without their ends."""
    return whole_text(_text_blocks([path.read_bytes()], encoding, notes)).split("\n")


def content_lines(lines: Iterable[str], comment_marks: str) -> Iterator[tuple[int, str]]:
    """Each line that is neither blank nor a comment, stripped, after its number."""
    for number, line in enumerate(lines, 1):
        if (text := line.strip()) and text[0] not in comment_marks:
            yield number, text
