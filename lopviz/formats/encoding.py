"""Bytes to text: by the user's word, by a byte-order mark, or by a guess that is owned up to."""

from __future__ import annotations

import codecs
import re

from lopviz.formats.code_pages import guess_code_page
from lopviz.notes import Note, Remedy, doubt
from lopviz.problem import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it begins with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SAMPLE = 1 << 16
_NAME_IT = Remedy(encoding=None)


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, and a warning if its encoding had to be guessed."""
    guess = ""
    name = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    name = name or _unmarked_utf16(data[:_SAMPLE])
    if not name and _CONTROL.search(start := data[:_SAMPLE].decode("latin-1")):
        raise _not_text(start)
    try:
        text = data.decode(name or "utf-8")
    except UnicodeError as error:
        if name:
            place = f" at byte {error.start + 1:,}" if isinstance(error, UnicodeDecodeError) else ""
            raise InputError(
                f"The text is not valid {name}{place}; name its encoding with ", _NAME_IT, "."
            ) from None
        text, guess = _guess(data)
    if "\0" in text or _CONTROL.search(text, 0, _SAMPLE):
        raise _not_text(text)
    return text.lstrip("\ufeff").rstrip("\x1a"), guess  # DOS ends a file with 1A


def _unmarked_utf16(sample: bytes) -> str | None:
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 5 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _guess(data: bytes) -> tuple[str, str]:
    text = data.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) >= 3 * damaged:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        return text, _guessed(f"Line {line:,} is not valid UTF-8")
    name = guess_code_page(data)
    return data.decode(name, "replace"), _guessed(f"The text is not UTF-8 and was read as {name}")


def _guessed(finding: str) -> Note:
    return doubt(f"{finding}; if labels look wrong, use ", _NAME_IT, ".")


def _not_text(text: str) -> InputError:
    first = _CONTROL.search(text)
    if first and len(_CONTROL.findall(text, 0, _SAMPLE)) <= min(len(text) / 50, 10):
        line = text.count("\n", 0, first.start()) + 1
        return InputError(f"Line {line:,} holds the control character {ord(first[0]):#04x}.")
    return InputError("The file is binary and of no known format, or needs ", _NAME_IT, ".")
