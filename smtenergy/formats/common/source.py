"""From a path to text: standard input, compression, encodings and line ends."""

import codecs
import io
import os
import re
import stat
import sys
import zlib
from importlib import import_module
from pathlib import PurePath
from typing import IO

from smtenergy.formats.common import input_limits
from smtenergy.model.errors import InputError, quote

COMPRESSORS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
_MAGIC = {
    "gzip": rb"\x1f\x8b",
    "bz2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90)",
    "lzma": rb"\xfd7zXZ\x00",
}
_STARTS = (
    (rb"\xff\xfe\x00\x00|\x00\x00\xfe\xff", "utf-32"),
    (rb"\xff\xfe|\xfe\xff", "utf-16"),
    (rb"\xef\xbb\xbf", "utf-8"),
    (rb"[^\x00]\x00", "utf-16-le"),
    (rb"\x00[^\x00]", "utf-16-be"),
)
_XML_ENCODING = re.compile(rb"<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w.-]+)")
_UTF8_LETTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
_CHUNK = 1 << 20


def extension(path: str) -> str:
    """What a name ends in, such as `.csv`, less any ending for compression."""
    name = PurePath(path.lower())
    return (PurePath(name.stem) if name.suffix in COMPRESSORS else name).suffix


def line_at(text: str, position: int) -> str:
    """A position as the place of a message."""
    number = text.count("\n", 0, position) + 1
    return f"line {number}"


def read_text(path: str, notes: list[str]) -> str:
    """The text of a file, or of standard input for `-`. Its lines end in a line feed."""
    text = _decode(_read(path), notes).lstrip("\ufeff")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = _unfenced(text)
    if not text or text.isspace():
        raise InputError("the file is empty")
    if "\0" in text:
        raise InputError(f"{line_at(text, text.index(chr(0)))}: a zero byte, so this is not text")
    return text


def _unfenced(text: str) -> str:
    """Without the fence round a block that was copied from Markdown. Lines keep their numbers."""
    if not (opening := re.match(r"(\s*+)```[\w-]*+ *+\n", text)):
        return text
    body, _, last = text[opening.end() :].rstrip().rpartition("\n")
    return f"{opening[1]}\n{body}\n" if last.strip() == "```" else text


def _read(path: str) -> bytearray:
    try:
        if path != "-":
            with open(path, "rb") as file:
                status = os.fstat(file.fileno())
                _expect_size(status.st_size if stat.S_ISREG(status.st_mode) else 0)
                data = _drain(file)
        elif sys.stdin is None:
            raise InputError("cannot read: it is closed")
        else:
            data = _drain(getattr(sys.stdin, "buffer", None) or _as_bytes(sys.stdin))
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror or error}") from None
    for module, magic in _MAGIC.items():
        if re.match(magic, data):
            return _decompress(module, data)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("this is a workbook or a zip archive; save the sheet as CSV, or unpack it")
    return data


def _as_bytes(stream: IO[str]) -> IO[bytes]:
    return io.BytesIO(stream.read(input_limits.MAX_BYTES + 1).encode())


def _decompress(module: str, data: bytearray) -> bytearray:
    library = import_module(module)
    try:
        with library.open(io.BytesIO(data)) as file:
            return _drain(file)
    except EOFError:
        raise InputError("the compressed data stops short: the file is truncated") from None
    except (OSError, zlib.error, getattr(library, "LZMAError", OSError)) as error:
        raise InputError(f"the compressed data is damaged ({error})") from None


def _drain(file: IO[bytes]) -> bytearray:
    data = bytearray()
    while chunk := file.read(_CHUNK):
        _expect_size(len(data) + len(chunk))
        data += chunk
    return data


def _expect_size(size: int) -> None:
    if size > input_limits.MAX_BYTES:
        raise InputError(
            f"the content is larger than the limit of {input_limits.MAX_BYTES:,} bytes"
        )


def _decode(data: bytearray, notes: list[str]) -> str:
    """By the encoding that the file marks, else as UTF-8, else as Windows-1252."""
    marked = next((name for start, name in _STARTS if re.match(start, data)), None)
    encoding = marked or _declared(data) or "utf-8"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        position = error.start
    # A file that is UTF-8 in part would spell one name in two ways.
    if not marked and encoding == "utf-8" and not _UTF8_LETTER.search(data):
        try:
            text = data.decode("cp1252")
        except UnicodeDecodeError:
            pass
        else:
            notes.append("the file is not UTF-8, and was read as Windows-1252")
            return text
    before = data[:position].decode(encoding, "replace")
    raise InputError(
        f"{line_at(before, len(before))}: the text is not valid {encoding.upper()}; "
        "the file is truncated, or should be saved again as UTF-8"
    )


def _declared(data: bytearray) -> str | None:
    """The encoding that an XML declaration names, unless it is one that the bytes would show."""
    if not (match := _XML_ENCODING.match(data)):
        return None
    name = match[1].decode()
    try:
        if codecs.lookup(name).name.startswith(("utf", "ascii")):
            return None
        if b"<?xml \\u0041.".decode(name) == "<?xml \\u0041.":
            return name
    except (LookupError, ValueError):
        pass
    raise InputError(f"line 1: the encoding {quote(name)} is unknown")
