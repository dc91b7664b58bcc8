"""From bytes to text."""

import codecs
import re

from .grid import quoted

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Python's "surrogateescape" turns each byte that is not UTF-8 into one of these characters.
_STRAY = re.compile("[\udc80-\udcff]")
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
# Four such bytes running, or what Shift JIS makes of kana: Western text has neither.
_FOREIGN = rb"[\x81-\x90\x98-\x9f\xa1-\xaa\xac-\xba\xbc-\xff]{4}|(?s:[\x81-\x83].){2}"
_ADVICE = 'Save it as "CSV UTF-8", or name its encoding, as in encoding="cp1251".'


def decode(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """Return the text, with one kind of line end, and a note if the encoding was a guess."""
    encoding = encoding or _wide_encoding(content)
    start = content[:4000]
    controls = len(re.findall(rb"[\x01-\x08\x0e-\x19\x1c-\x1f]", start))
    if not encoding and controls > 2 + len(start) / 100:
        raise ValueError("This is neither text nor a workbook. Save the table as CSV or xlsx.")
    text, notes = (_strictly(content, encoding), []) if encoding else _guessed(content)
    return _one_line_end(text.removeprefix("\ufeff")), notes


def _one_line_end(text: str) -> str:
    # Python's csv module writes \r\r\n on Windows when a program forgets newline="".
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[0:2000:2], content[1:2000:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) <= len(others) / 10:
            return encoding
    return None


def _strictly(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except LookupError:
        raise ValueError(f"There is no encoding called {encoding!r}.") from None
    except UnicodeDecodeError as error:
        line = _one_line_end(content[: error.start].decode(encoding, "replace")).count("\n") + 1
        raise ValueError(f"Line {line} is not valid {encoding}. {_ADVICE}") from None


def _guessed(content: bytes) -> tuple[str, list[str]]:
    content = content.removeprefix(codecs.BOM_UTF8)
    text = content.decode("utf-8", "surrogateescape")
    if not (first := _STRAY.search(text)):
        return text, []
    strays = len(content) - len(text.encode("utf-8", "ignore"))
    mixed = len(text) - len(text.encode("ascii", "ignore")) >= 2 * strays
    if not mixed:
        if foreign := re.search(_FOREIGN, content):
            line = len((content[: foreign.start()] + b".").splitlines())
            raise ValueError(f"Line {line} is neither UTF-8 nor Windows-1252. {_ADVICE}")
        text = content.decode("ascii", "surrogateescape")
        first = _STRAY.search(text) or first
    before, after = text[: first.start()], text[first.start() :][:20]
    word = re.split(r'[\s,;"]', before[-20:])[-1] + re.split(r'[\s,;"]', after)[0]
    note = (
        f"Read as {'UTF-8 mixed with ' * mixed}Windows-1252, so line "
        f"{_one_line_end(before).count(chr(10)) + 1} has {quoted(word.translate(_WESTERN))} "
        "(encoding=)."
    )
    return text.translate(_WESTERN), [note]
