"""The bytes of a model file: a header, a JSON tree, the tree's arrays and a checksum."""

import hashlib
import json
import math
import re
import struct
import sys
from pathlib import Path
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._utils.memory import require_memory
from aeon_lvq._validation.fields import Invalid

MAGIC = b"\x89LVQ\r\n\x1a\n"
VERSION = 4
# The magic, the version, and the sizes of the tree and of the arrays.
HEADER = struct.Struct("<8sIIQ")
CHECKSUM_SIZE = 32
MAX_BYTES = 2 * 2**30
MAX_TREE_BYTES = 16 * 2**20
MAX_DIMENSIONS = 8

_DTYPE = re.compile(r"\|[biu]1|<[iuf][248]|(<U|\|S)[1-9][0-9]{0,5}")


def _check_sizes(tree_size: int, arrays_size: int) -> int:
    """The size of the whole file."""
    size = HEADER.size + tree_size + arrays_size + CHECKSUM_SIZE
    for what, found, limit in (("", size, MAX_BYTES), ("'s JSON", tree_size, MAX_TREE_BYTES)):
        if found > limit:
            raise ValueError(
                f"the model{what} takes {found:,} bytes, over the limit of {limit:,}; "
                "use fewer or shorter prototypes"
            )
    return size


def seal(tree: bytes, arrays: list[Any], version: int = VERSION) -> bytes:
    """A whole file, from its JSON and from buffers of bytes."""
    sizes = len(tree), sum(map(len, arrays))
    _check_sizes(*sizes)
    parts = [HEADER.pack(MAGIC, version, *sizes), tree, *arrays]
    checksum = hashlib.sha256()
    for part in parts:
        checksum.update(part)
    return b"".join([*parts, checksum.digest()])


def pack(tree: dict[str, Any], version: int = VERSION) -> bytes:
    """The file for a tree of JSON's types and arrays."""
    arrays = []

    def set_aside(array: Array) -> dict[str, Any]:
        dtype = array.dtype.newbyteorder("<")
        if not _DTYPE.fullmatch(dtype.str) or array.ndim > MAX_DIMENSIONS:
            raise TypeError(f"a {array.ndim}-D array of {array.dtype} cannot be stored")
        arrays.append(np.ascontiguousarray(array, dtype).reshape(-1).view(np.uint8).data)
        return {"array": dtype.str, "shape": array.shape}

    text = json.dumps(tree, default=set_aside, allow_nan=False, separators=(",", ":"))
    return seal(text.encode(), arrays, version)


def refuse_newer(version: int, what: str) -> None:
    if version > VERSION:
        raise ValueError(
            f"the {what} has format version {version}, but this release reads up to "
            f"{VERSION}; upgrade aeon-lvq"
        )


def _unseal(path: Path) -> tuple[bytes, memoryview, int]:
    with path.open("rb") as file:
        header = file.read(HEADER.size)
        if not header or not MAGIC.startswith(header[: len(MAGIC)]):
            raise ValueError("not an aeon-lvq model file; save_model and 'aeon-lvq fit' write them")
        if len(header) < HEADER.size:
            raise ValueError("the file is cut short; copy or save it again")
        _, version, tree_size, arrays_size = HEADER.unpack(header)
        refuse_newer(version, "file")
        rest = _check_sizes(tree_size, arrays_size) - HEADER.size
        require_memory(3 * rest, "loading the model", "free some, or use a smaller model")
        body = memoryview(file.read(rest + 1))
    if len(body) < rest:
        raise ValueError(
            f"the file is cut short by {rest - len(body):,} bytes; copy or save it again"
        )
    checksum = hashlib.sha256(header)
    checksum.update(body[:-CHECKSUM_SIZE])
    if version == 0 or len(body) > rest or checksum.digest() != body[-CHECKSUM_SIZE:]:
        raise ValueError("the file was altered or damaged (wrong checksum); copy or save it again")
    return bytes(body[:tree_size]), body[tree_size:-CHECKSUM_SIZE], version


def _read_array(data: memoryview, code: Any, shape: Any) -> Array:
    """The array at the start of ``data``, as a copy in this machine's byte order."""
    if not (isinstance(code, str) and _DTYPE.fullmatch(code)):
        raise Invalid("an array has an unknown type")
    if not (
        isinstance(shape, list)
        and len(shape) <= MAX_DIMENSIONS
        and all(type(side) is int and side >= 0 for side in shape)
        and math.prod(side or 1 for side in shape) <= MAX_BYTES
    ):
        raise Invalid("an array has an impossible shape")
    dtype = np.dtype(code)
    size = math.prod(shape) * dtype.itemsize
    if size > len(data):
        raise Invalid("an array is larger than the rest of the file")
    if size and dtype.kind in "bU":
        unit, most = ("u1", 1) if dtype.kind == "b" else ("<u4", sys.maxunicode)
        if np.frombuffer(data[:size], unit).max() > most:
            raise Invalid(f"an array holds values that its type, {code}, does not have")
    return np.frombuffer(data[:size], dtype).reshape(shape).astype(dtype.newbyteorder("="))


def unpack(path: Path) -> tuple[Any, int]:
    """A file's tree and version. Each array has its own bytes, so none can outgrow the file."""
    text, data, version = _unseal(path)

    def fetch(node: dict[str, Any]) -> Any:
        nonlocal data
        if "array" not in node:
            return node
        array = _read_array(data, node["array"], node.get("shape"))
        data = data[array.nbytes :]
        return array

    try:
        tree = json.loads(text.decode(), object_hook=fetch)
    except Invalid:
        raise
    except (ValueError, RecursionError):
        raise Invalid("its JSON is malformed") from None
    if len(data):
        raise Invalid(f"{len(data):,} bytes belong to no array")
    return tree, version
