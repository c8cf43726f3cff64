"""XML as a stream of events, with no entities and no fetching. graph-tool's reader unpickles."""

from collections.abc import Callable
from xml.parsers import expat

from ...core._errors import InputError
from ...core._text import quoted
from .._limits import MAX_LINE_BYTES, check_nesting
from ..sources._text import Text

Start = Callable[[str, dict[str, str], int], None]  # an element's name, its attributes and its line
End = Callable[[str, str], None]  # an element's name, and its own text

_MIXED_TEXT = 10_000  # characters kept of an element that has both text and children, as yEd's labels do


def parse_xml(text: Text, root: str, start: Start, end: End) -> None:
    """Call ``start`` and ``end`` for each element. Names come without their namespace's prefix."""
    parser = expat.ParserCreate("utf-8")  # the text is already decoded, whatever it declares
    parser.buffer_text = True
    characters: list[str] = []
    above: list[str] = []  # the text so far of each open element's parent
    quiet, ended = 0, False

    def open_element(name: str, attributes: dict[str, str]) -> None:
        nonlocal quiet
        name, quiet = name.rpartition(":")[2], 0
        if not above and name.lower() != root:
            raise InputError(f"the XML's root element is {quoted(name)}, not '{root}'")
        check_nesting(len(above) + 1, parser.CurrentLineNumber)
        above.append("".join(characters).strip()[:_MIXED_TEXT])
        characters.clear()
        start(name, attributes, parser.CurrentLineNumber)

    def close_element(name: str) -> None:
        end(name.rpartition(":")[2], "".join(characters))
        characters[:] = [above.pop()]

    def refuse_declaration(*_: object) -> None:
        raise InputError(f"line {parser.CurrentLineNumber}: XML entities and default attributes are not allowed")

    parser.StartElementHandler, parser.EndElementHandler = open_element, close_element
    parser.CharacterDataHandler = characters.append
    parser.EntityDeclHandler = parser.AttlistDeclHandler = parser.SkippedEntityHandler = refuse_declaration
    try:
        for count, piece in enumerate(text.pieces()):
            quiet += len(piece)
            if quiet > MAX_LINE_BYTES:
                limit = f"{MAX_LINE_BYTES >> 20} MiB"
                raise InputError(f"line {parser.CurrentLineNumber}: an element is over the limit of {limit}")
            if count == 0 and piece.lstrip().startswith(b"<?xml"):  # XML allows nothing before this
                piece = piece.lstrip()
            parser.Parse(piece, False)
        ended = True
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        if ended:
            raise InputError(f"line {error.lineno}: the XML ends too soon, so the file is truncated") from None
        invalid = error.code == expat.errors.codes[expat.errors.XML_ERROR_INVALID_TOKEN]
        hint = "; if the file is not UTF-8, name its encoding with --encoding" if invalid else ""
        raise InputError(f"line {error.lineno}: bad XML: {expat.ErrorString(error.code)}{hint}") from None
