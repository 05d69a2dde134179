"""The ``.cbor`` format, through cbor2. It holds what JSON does, as in Edge Impulse's exports."""

from aeon_lvq._reading.files.file import File, library_errors_wrapped
from aeon_lvq._reading.files.limits import check_memory
from aeon_lvq._reading.formats.json_records import document_table
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.report import NoDataError
from aeon_lvq._reading.tables.source import TableSource
from aeon_lvq._reading.tables.table import BYTES_PER_CELL
from aeon_lvq._recordings.notes import Notes


def open_cbor(file: File, options: ReadOptions, notes: Notes) -> TableSource:
    import cbor2

    if not (content := file.read()):
        raise NoDataError("the file is empty")
    check_memory(BYTES_PER_CELL * len(content))
    with library_errors_wrapped(".cbor"):
        document = cbor2.loads(content)
        # Shared values could make a small file huge, and no logger writes them.
        if _count(document, len(content)) > len(content):
            raise ValueError("it refers to its own values")
    return document_table(document, options, notes)


def _count(value: object, most: int) -> int:
    """How many values a document has, as far as ``most``."""
    waiting, count = [value], 0
    while waiting and count <= most:
        value = waiting.pop()
        count += 1
        if isinstance(value, list | dict):
            waiting += value.values() if isinstance(value, dict) else value
    return count
