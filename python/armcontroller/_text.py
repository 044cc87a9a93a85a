"""Lines as they go on the wire, and programs as people save them."""

from __future__ import annotations

import codecs
import math
import os
import re
from collections.abc import Iterable

LONGEST_LINE = 255
LARGEST_FILE = 64 * 1024 * 1024
SEAL_LENGTH = 7

_PRIME = 7_654_499
_COMMENT = re.compile(r"\([^)]*\)?|;.*")
_ODD = re.compile(r"[^\t -}]|[!?]")
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def seal(text: str) -> str:
    value = int.from_bytes(b"\x01" + text.encode("latin-1") + b"&", "big")
    return f"{text}&{value % _PRIME:06X}"


def unseal(line: str) -> str | None:
    """None unless the line ends in its own seal."""
    text = line[:-SEAL_LENGTH]
    return text if text and seal(text) == line else None


def number(value: float, decimals: int = 3) -> str:
    """As the board reads it, and no longer than it need be."""
    if not math.isfinite(value) or abs(value) >= 1e6:
        raise ValueError(f"{value} is not a finite number below a million")
    return f"{value:.{decimals}f}".rstrip("0").rstrip(".")


def numbers(values: Iterable[float], decimals: int = 3) -> str:
    return ",".join(number(value, decimals) for value in values)


def clean(line: str) -> str:
    """A line without its comments. Raises ValueError for one that could not arrive as it was meant."""
    text = _COMMENT.sub("", line).replace("\xa0", " ").strip().strip("\ufeff\x1a")
    if text in ("%", "?"):
        return ""
    if odd := _ODD.search(text):
        raise ValueError(f"the character {odd.group()!r} cannot stand in a line")
    if len(text) > LONGEST_LINE:
        raise ValueError(f"a line holds {LONGEST_LINE} characters, not counting comments")
    return text


def read_program(path: str | os.PathLike[str]) -> list[tuple[str, str]]:
    """Each line that does something, after its place in the file."""
    with open(path, "rb") as file:
        data = file.read(LARGEST_FILE + 1)
    if len(data) > LARGEST_FILE:
        raise ValueError(f"{path}: a program may have {LARGEST_FILE >> 20} MB")
    program = []
    for count, source in enumerate(re.split(r"\r\n?|\n", data.decode(_encoding(data), "replace")), 1):
        try:
            if line := clean(source):
                program.append((f"{path}:{count}", line))
        except ValueError as error:
            raise ValueError(f"{path}:{count}: {error}") from None
    return program


def _encoding(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    if b"\0" in data[:2]:
        return "utf-16-le" if data[0] else "utf-16-be"
    return "utf-8-sig"
