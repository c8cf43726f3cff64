"""Numbers and users' labels as text for people to read."""


def printable(text: object) -> str:
    """Escape what a terminal would obey or hide: control, format and line-breaking characters."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in str(text))


def quoted(text: object, limit: int = 60) -> str:
    """A user's text, shortened and made safe for a one-line message."""
    whole = str(text)
    return f"'{printable(whole[:limit])}{'...' if len(whole) > limit else ''}'"


def number(value: float) -> str:
    """The shortest text that reads back as the same number, without a trailing ``.0``."""
    return repr(float(value)).removesuffix(".0")


def rounded(value: float) -> str:
    """Two decimals, as in the paper's table, or four digits where that would say too little."""
    return f"{value:.2f}" if 1 <= value < 1e15 else f"{value:.4g}"


def counted(count: int, singular: str, plural: str = "") -> str:
    """``1 edge``, ``1,024 edges``."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"
