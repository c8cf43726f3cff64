"""A file's text as UTF-8 with LF line ends, whatever it was saved as."""

import codecs
import re
import sys
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain

import numpy as np

from ...core._errors import InputError
from ...core._text import quoted
from .._limits import MAX_LINE_BYTES
from ._unpack import Stream

PIECE_BYTES = 1 << 18  # small enough that the arrays made from one piece stay in the processor's cache
_SAMPLE_LINES = 50
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(rb"[\0-\x08\x0e-\x19\x1c-\x1f]")
_WESTERN_SIGNS = "‘’“”„–—…•°µ·€£§©®™×±²³¼½¾«»¡¿´\xa0"
_REFERENCE = re.compile(r"&(?:#(\d{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w{1,32}));")
_NAME_IT = "name the encoding with --encoding, such as cp1252, cp1251, gbk or shift_jis"


class Text:
    """Text that is read once, in pieces. Its start can be looked at first.

    Unless an encoding is named or marked, the bytes pass undecoded: separators and numbers are ASCII in
    every code page, and ``decode_labels`` settles the rest once it has all the labels.
    """

    def __init__(self, pieces: Iterable[bytes]) -> None:
        self.rest = iter(pieces)  # what follows the start
        self._ahead: list[bytes] = []
        self.complete = False  # whether the sample is the whole text
        size = lines = 0
        for piece in self.rest:
            self._ahead.append(piece)
            size += len(piece)
            lines += piece.count(b"\n") - piece.count(b"\n#") - piece.count(b"\n%")
            if size > MAX_LINE_BYTES or (size > PIECE_BYTES and lines > _SAMPLE_LINES):
                break
        else:
            self.complete = True
        self.start = b"".join(self._ahead)

    @cached_property
    def sample(self) -> bytes:
        """The first whole lines."""
        if self.complete:
            return self.start if self.start.endswith(b"\n") else self.start + b"\n"
        if b"\n" not in self.start:
            raise _too_long(1)
        return self.start[: self.start.rfind(b"\n") + 1]

    def pieces(self) -> Iterator[bytes]:
        return chain(self._ahead, self.rest)

    def chunks(self) -> Iterator[tuple[int, bytes]]:
        """Runs of whole lines, each with the number of its first line."""
        line, size = 1, 0
        waiting: list[bytes] = []
        for piece in self.pieces():
            cut = piece.rfind(b"\n") + 1
            if cut:
                chunk = b"".join([*waiting, piece[:cut]])
                yield line, chunk
                line += int(np.count_nonzero(np.frombuffer(chunk, np.uint8) == ord("\n")))  # faster than count
                waiting, size = [], 0
            waiting.append(piece[cut:])
            size += len(piece) - cut
            if size > MAX_LINE_BYTES:
                raise _too_long(line)
        if size:
            yield line, b"".join([*waiting, b"\n"])


def _too_long(line: int) -> InputError:
    return InputError(f"line {line} is longer than the limit of {MAX_LINE_BYTES >> 20} MiB")


def open_text(stream: Stream, encoding: str | None, notes: list[str]) -> Text:
    """Decode by ``encoding``, or by a byte-order mark or an XML declaration."""
    pieces: Iterable[bytes] = iter(lambda: stream.read(PIECE_BYTES), b"")
    start = stream.peek(1024)
    if encoding is None and (encoding := _marked_encoding(start)) is not None:
        notes.append(f"encoding {encoding.upper()}")
    if encoding is not None:
        pieces = _transcoded(pieces, encoding)
    elif len(_CONTROL.findall(start)) > len(start) / 20 and not re.match(rb"[ -~\t]{8,}[\r\n]", start):
        raise InputError("it is binary, and not in a format that can be read; export it as CSV or GraphML")
    return Text(_plain_lines(pieces))


def check_encoding(encoding: str | None) -> None:
    try:
        if encoding is not None:
            "a".encode(encoding)
    except (LookupError, TypeError, ValueError):
        raise InputError(f"{quoted(encoding)} is not a known text encoding") from None


def _marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    for pattern, encoding in ((rb"([ -~\s]\0){3}", "utf-16-le"), (rb"(\0[ -~\s]){3}", "utf-16-be")):
        if re.match(pattern, start):
            return encoding
    declared = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)""", start)
    # A declaration that reads as ASCII is not in UTF-16, whatever it says.
    if declared is None or declared[1].lower().startswith(b"utf"):
        return None
    check_encoding(declared[1].decode())
    return declared[1].decode()


def _transcoded(pieces: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    for piece in chain(pieces, [b""]):
        try:
            text = decoder.decode(piece, final=not piece).encode()
        except UnicodeError as error:
            line += piece.count(b"\n", 0, getattr(error, "start", 0))
            raise InputError(f"line {line} is not valid {encoding}; {_NAME_IT}") from None
        line += text.count(b"\n")
        yield text


def _plain_lines(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """Make every line end LF. Drop byte-order marks, also those of files joined end to end."""
    after_return, at_start = False, True
    for piece in filter(None, pieces):
        if after_return:
            piece = piece.removeprefix(b"\n")
        after_return = piece.endswith(b"\r")
        if b"\r" in piece:
            piece = _without_returns(piece)
        if b"\xef" in piece:
            piece = piece.replace(b"\n" + codecs.BOM_UTF8, b"\n")
            piece = piece.removeprefix(codecs.BOM_UTF8) if at_start else piece
        at_start = False
        yield piece[:-1] if piece.endswith(b"\n\x1a") else piece  # DOS ended a file with Ctrl-Z


def _without_returns(piece: bytes) -> bytes:
    text = np.frombuffer(piece, np.uint8)
    if ((text[:-1] == ord("\r")) & (text[1:] != ord("\n"))).any():
        return piece.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return piece.translate(None, b"\r") + (b"\n" if piece.endswith(b"\r") else b"")


def spell(raw: bytes) -> str:
    """Bytes as text for a guess or a message."""
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp1252", "replace")


def decode_labels(raw: list[bytes], notes: list[str]) -> list[str]:
    """UTF-8, or else Windows-1252 if the labels then read as Western European text."""
    try:
        return list(map(bytes.decode, raw))
    except UnicodeDecodeError as error:
        example = quoted(error.object.decode("ascii", "backslashreplace"))
    foreign = [label for label in raw if not label.isascii()]
    text = b"\n".join(foreign).decode("cp1252", "replace")
    signs = re.findall(r"[^\0-\x7f]", text)
    if (
        any(label.decode("utf-8", "ignore").encode() == label for label in foreign)
        or re.search(r"[^\0-\x7f]{4}", text)
        or re.search("[a-z][ŠŽŸ]|Ÿ[a-z]|[£¹³][a-z]{2}", text)  # what Mac Roman and Windows-1250 turn into
        or not all(sign.isalpha() or sign in _WESTERN_SIGNS for sign in signs)
        or len(signs) > len(re.findall("[A-Za-z]", text)) + len(foreign)
    ):
        raise InputError(f"the label {example} is not UTF-8; {_NAME_IT}")
    notes.append("not UTF-8, so read as Windows-1252 (--encoding names another)")
    return [label.decode("cp1252") for label in raw]


def unescaped(text: str) -> str:
    """Text with its references, such as ``&#34;`` and ``&amp;``, replaced. ``html.unescape`` would spoil ``R&not``."""
    return _REFERENCE.sub(_character, text) if "&" in text else text


def _character(reference: re.Match[str]) -> str:
    from html.entities import html5

    decimal, hexadecimal, name = reference.groups()
    if name:
        return html5.get(f"{name};", reference[0])
    code = int(decimal) if decimal else int(hexadecimal, 16)
    return chr(code) if code <= sys.maxunicode and not 0xD800 <= code < 0xE000 else reference[0]
