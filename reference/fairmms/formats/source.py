"""From a path to bytes, and from bytes to text."""

import codecs
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, TypeAlias

from fairmms.core.errors import InputError
from fairmms.formats import size_limits
from fairmms.inputs.unchecked_table import warn

File: TypeAlias = str | os.PathLike[str]
"""A path, or `-` for standard input."""

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1259), 874, 932, 949, 950)] + ["gb18030"]
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old .xls or a password-protected workbook; save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"%PDF": "a PDF document; export the table as CSV",
    b"PAR1\x15": "a Parquet file; export the table as CSV",
    b"\x93NUMPY": "a numpy file; load it in Python and pass the array",
}
_FENCE = re.compile(r"\A\s*```\w*[ \t]*(?=\n)|^```\s*\Z", re.MULTILINE)


@contextmanager
def naming(file: File) -> Iterator[None]:
    """Put the file's name before the message of any `InputError` from the block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{'standard input' if file == '-' else file}: {error}") from None


def read_bytes(file: File) -> bytes:
    try:
        if file == "-":
            return _read_bounded(sys.stdin.buffer)
        with Path(file).open("rb") as stream:
            size_limits.check_count(
                os.fstat(stream.fileno()).st_size, size_limits.MAX_BYTES, "bytes"
            )
            return _read_bounded(stream)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror or error}") from None


def _read_bounded(stream: BinaryIO) -> bytes:
    content = bytearray()
    while chunk := stream.read(1 << 20):
        content += chunk
        size_limits.check_count(len(content), size_limits.MAX_BYTES, "bytes")
    return bytes(content)


def decode(content: bytes, encoding: str | None) -> str:
    """The text, with plain line ends and without a byte-order mark or a code fence."""
    for magic, description in _FOREIGN.items():
        if content.startswith(magic):
            raise InputError(f"the file is {description}")
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    encoding = marked or encoding or _detect(content)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise InputError(f"there is no text encoding {encoding!r}; try cp1252") from None
    except UnicodeError as error:
        start = getattr(error, "start", 0)
        line = content.count(b"\n", 0, start) + 1
        raise InputError(
            f"line {line} is not valid {encoding} (byte 0x{content[start]:02x}); "
            "save the file as UTF-8, or name its encoding with --encoding"
        ) from None
    # Ctrl-Z ends a DOS file, and NULs pad fixed-width exports.
    text = text.lstrip("\ufeff").rstrip("\x1a\0").replace("\r\n", "\n").replace("\r", "\n")
    if "```" in text[:100]:
        text = _FENCE.sub("", text)
    if not text or text.isspace():
        raise InputError("the file is empty: row 1, column 1 holds nothing")
    if len(re.findall(r"[\x01-\x08\x0e-\x19]", text[:4096])) > len(text[:4096]) // 50 + 1:
        raise InputError("the file is not text; use CSV, xlsx, JSON or a PrefLib format")
    return text


def _detect(content: bytes) -> str:
    """Guess the encoding of a file that has no byte-order mark."""
    head = content[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 and min(even, odd) < len(head) // 20 + 1:
        return "utf-16-be" if even > odd else "utf-16-le"
    if content.isascii():
        return "utf-8"
    attempt = content.decode("utf-8", "replace")
    broken = attempt.count("\ufffd") - content.count("\ufffd".encode())
    sound = len(attempt) - len(attempt.encode("ascii", "ignore")) - broken
    if sound >= 2 * broken:
        return "utf-8"
    page = _code_page(content)
    word = re.search(rb"[\w ]{0,12}[\x80-\xff][\w\x80-\xff ]{0,24}", content)
    example = word[0].decode(page, "replace").strip() if word else ""
    warn(f"the file is not UTF-8; read as {page}, as in {example!r}; --encoding names another")
    return page


def _code_page(content: bytes) -> str:
    """Guess the code page of text that is not Unicode.

    Only names depend on this guess: digits and separators are the same in all these pages.
    """
    words = b" ".join(re.findall(rb"[@-~\x80-\xff]+", content[:200_000]))
    # Accents come one or two at a time, and so few say too little for a statistical guess.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", words):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "latin-1"
