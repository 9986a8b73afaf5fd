"""Turn the HTML that web shops and editors leave in a spreadsheet's cells into plain text."""

import html
import re
from html.entities import html5

import nh3

_BLOCKS = "p|div|br|hr|li|ul|ol|dl|dt|dd|h[1-6]|blockquote|table|tr|td|th"
_INLINE = "a|b|i|u|em|strong|span|font|small|big|sub|sup|cite|o:p"
# Only HTML's own tags count, so that "<Untitled>", "<A novel>" and "3 < 4" stay as they are.
_TAG = r"</?(?:{})(?:\s+[\w:-]+\s*=[^<>]*+)?\s*/?>"
_BLOCK_TAG = re.compile(_TAG.format(_BLOCKS), re.IGNORECASE)
# An inline tag that is never closed is more likely text.
_MARKUP = re.compile(rf"{_TAG.format(_BLOCKS + '|img')}|</(?:{_INLINE})\s*>", re.IGNORECASE)
# html.unescape alone would also replace the "&not" of "Letters&notes".
_REFERENCE = re.compile(r"&(?:[A-Za-z][A-Za-z0-9]{1,30}|#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6});")


def plain_text(cell: str) -> str:
    """Return a cell without tags and character references. A paragraph or a line break ends a line."""
    if "<" not in cell and "&" not in cell:
        return cell
    # An export may have escaped the markup once more.
    text = cell if _MARKUP.search(cell) else _unescaped(cell)
    if _MARKUP.search(text):
        text = _unescaped(nh3.clean(_BLOCK_TAG.sub("\n", text), tags=set()))
    return text.replace("\xa0", " ")


def _unescaped(text: str) -> str:
    return _REFERENCE.sub(_character, text)


def _character(found: re.Match[str]) -> str:
    is_known = found[0][1] == "#" or found[0][1:] in html5
    return html.unescape(found[0]) if is_known else found[0]
