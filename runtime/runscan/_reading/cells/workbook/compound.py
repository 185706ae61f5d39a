"""Microsoft's compound file, the container of an .xls workbook: streams in chains of sectors."""

import struct
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...bytes.formats import COMPOUND_FILE

_HEADER = struct.Struct("<8s16x5H6x9I")
_ENTRY = struct.Struct("<64sH2B3I36x2I4x")
_LISTED_IN_HEADER = 109
_SMALL_SECTOR = 64
_SMALL_STREAM = 4096  # shorter streams lie in small sectors, within the root's stream
_TABLE_SECTOR, _END, _FREE = 0xFFFFFFFD, 0xFFFFFFFE, 0xFFFFFFFF
_STREAM, _ROOT = 2, 5


class _Entry(NamedTuple):
    name: str
    neighbours: tuple[int, int]
    child: int
    start: int
    size: int


class Compound:
    """The streams at the top of a compound file. Damage raises an error, and never loops."""

    def __init__(self, data: bytes) -> None:
        header = _HEADER.unpack_from(data)
        shift, table_sectors, directory = header[4], header[7], header[8]
        self._small_table, more = header[11], header[13]
        if shift not in (9, 12):
            raise ValueError("its sectors have an unknown size")
        self._size = 1 << shift
        self._sectors = data[self._size :]
        listed = _numbers(data[_HEADER.size : _HEADER.size + 4 * _LISTED_IN_HEADER])
        if table_sectors * self._size > len(data):
            raise ValueError("it is cut short")
        while len(listed) < table_sectors:
            *further, more = _numbers(self._sector(more))
            listed += further
        self._table = _numbers(b"".join(map(self._sector, listed[:table_sectors])))
        records = self._chain(directory)
        whole = records[: len(records) - len(records) % _ENTRY.size]
        entries = [
            _Entry(name[: length - 2].decode("utf-16-le", "replace"), (left, right), *rest)
            for name, length, _, _, left, right, *rest in _ENTRY.iter_unpack(whole)
        ]
        self._root = entries[0]
        self.entries = {entry.name.lower(): entry for entry in _children(entries)}

    def stream(self, name: str) -> bytes:
        entry = self.entries[name]
        if entry.size < _SMALL_STREAM:
            table, sectors = _numbers(self._chain(self._small_table)), self._chain(self._root.start)
            data = _joined(sectors, _SMALL_SECTOR, table, entry.start)
        else:
            data = self._chain(entry.start)
        if len(data) < entry.size:
            raise ValueError("it is cut short")
        return data[: entry.size]

    def _sector(self, number: int) -> bytes:
        sector = self._sectors[number * self._size : (number + 1) * self._size]
        if not sector:
            raise ValueError("it is cut short")
        return sector

    def _chain(self, start: int) -> bytes:
        return _joined(self._sectors, self._size, self._table, start)


def compound_file(name: str, stream: bytes) -> bytes:
    """A file of version 4 with this one stream: then the directory, then the table of sectors."""
    size = 4096
    count = len(stream) // size + 1
    table_sectors = (count + 1) // (size // 4 - 1) + 1
    table = [*range(1, count), _END, _END, *[_TABLE_SECTOR] * table_sectors]
    header = _HEADER.pack(
        *(COMPOUND_FILE, 0x3E, 4, 0xFFFE, 12, 6),
        *(1, table_sectors, count, 0, _SMALL_STREAM, _END, 0, _END, 0),
    ) + _packed(range(count + 1, count + 1 + table_sectors), _LISTED_IN_HEADER)
    directory = _entry("Root Entry", _ROOT, 1, 0, 0) + _entry(name, _STREAM, _FREE, 0, count * size)
    return b"".join(
        (
            header.ljust(size, b"\0"),
            stream.ljust(count * size, b"\0"),
            directory.ljust(size, b"\0"),
            _packed(table, table_sectors * size // 4),
        )
    )


def _children(entries: Sequence[_Entry]) -> Iterator[_Entry]:
    waiting, seen = [entries[0].child], set()
    while waiting:
        if (index := waiting.pop()) < len(entries) and index not in seen:
            seen.add(index)
            waiting += entries[index].neighbours
            yield entries[index]


def _joined(sectors: bytes, size: int, table: Sequence[int], number: int) -> bytes:
    pieces: list[bytes] = []
    while number not in (_END, _FREE):
        if number >= len(table) or len(pieces) * size > len(sectors):
            raise ValueError("a chain of its sectors is broken")
        pieces.append(sectors[number * size : (number + 1) * size])
        number = table[number]
    return b"".join(pieces)


def _numbers(data: bytes) -> list[int]:
    return list(struct.unpack_from(f"<{len(data) // 4}I", data))


def _packed(numbers: Sequence[int], room: int) -> bytes:
    return struct.pack(f"<{room}I", *numbers, *[_FREE] * (room - len(numbers)))


def _entry(name: str, kind: int, child: int, start: int, size: int) -> bytes:
    encoded = f"{name}\0".encode("utf-16-le")
    return _ENTRY.pack(encoded, len(encoded), kind, 1, _FREE, _FREE, child, start, size)
