"""Text in a workbook's XML, and the mark of a workbook whose text is to be taken to the letter."""

import re

# Release 0.2.0 put ' before text that looks like a formula, and escaped nothing. It set no such property.
MARK = "qddpas verbatim text"

# XML cannot hold these characters, or would change them.
_UNSAFE = r"[\x00-\x08\x0b-\x1f\ufffe\uffff]"
_TO_ESCAPE = re.compile(rf"{_UNSAFE}|_(?=x[0-9A-Fa-f]{{4}}(?:_|{_UNSAFE}))")


def escaped(text: str) -> str:
    """Spreadsheets read _x000D_ as a character. openpyxl's own `escape` leaves such text as it is."""
    return _TO_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
