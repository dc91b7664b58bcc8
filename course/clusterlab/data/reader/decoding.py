"""From bytes to text."""

import codecs
import re
from contextlib import suppress

from .code_pages import WESTERN, Candidate, candidates, merit, telling_cells
from .grid import quoted

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Python's "surrogateescape" turns each byte that is not UTF-8 into one of these keys.
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
# Four such bytes running, or what Shift JIS makes of kana: Western text has neither.
_FOREIGN = rb"[\x81-\x90\x98-\x9f\xa1-\xaa\xac-\xba\xbc-\xff]{4}|(?s:[\x81-\x83].){2}"
# What Windows-1252 makes of other Latin encodings: "p³aca", "£ódŸ", or a byte that it lacks.
_GARBLED = re.compile(r"[a-ln-zß-ÿ][³¹¼¾¿±¶][a-zß-ÿ]|[a-zß-ÿ][ŠŽŸ]\b|\ufffd")
# A Western text keeps to the letters of one of these, unless it mixes languages.
_ALPHABETS = ("àâçéèêëîïôöœùûüÿ", "äöüßé", "áéíóúñü", "àáâãçéêíóôõú", "àèéìòù", "åäöæøé")
_SIGNS = "€°²µ’‘“”«»–—…§ºª\xa0"
SURE_BYTES, SURE_LEAD = 100, 0.1  # that are not ASCII; in merit, over the next encoding
MOST_OFFERED = 5
_ADVICE = 'Save it as "CSV UTF-8", or name its encoding'


def decode(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """Return the text, with one kind of line end, and a note if the encoding was a guess."""
    encoding = encoding or _wide_encoding(content)
    start = content[:4000]
    controls = len(re.findall(rb"[\x01-\x08\x0e-\x19\x1c-\x1f]", start))
    if not encoding and controls > 2 + len(start) / 100:
        raise ValueError("This is neither text nor a workbook. Save the table as CSV or xlsx.")
    text, notes = (_strictly(content, encoding), []) if encoding else _guessed(content)
    return _one_line_end(text.removeprefix("\ufeff")), notes


def is_unicode(content: bytes) -> bool:
    """Say whether a text is in UTF-8, UTF-16 or UTF-32, so that there is nothing to guess."""
    return bool(_wide_encoding(content)) or _strays(content)[0] == 0


def _one_line_end(text: str) -> str:
    # Python's csv module writes \r\r\n on Windows when a program forgets newline="".
    if "\r" not in text:
        return text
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
        raise ValueError(f"Line {line} is not valid {encoding}. {_advice(content)}") from None


def _advice(content: bytes) -> str:
    offers = _offers(candidates(content))
    return f"{_ADVICE}: {offers}." if offers else f"{_ADVICE} with encoding=."


def _offers(found: list[Candidate]) -> str:
    different = {candidate.example: candidate for candidate in reversed(found)}
    offers = [candidate for candidate in found if different[candidate.example] is candidate]
    return "; ".join(map(str, offers[:MOST_OFFERED]))


def _guessed(content: bytes) -> tuple[str, list[str]]:
    content = content.removeprefix(codecs.BOM_UTF8)
    try:
        return content.decode(), []
    except UnicodeDecodeError as error:
        first = error.start
    strays, wide = _strays(content)
    if wide >= 2 * strays:
        text = content.decode("utf-8", "surrogateescape").translate(_WESTERN)
        place = len(content[:first].decode())
        return text, [f"Read as UTF-8 mixed with Windows-1252, {_example(text, place)}."]
    if foreign := _foreign(content):
        found = candidates(content)
        if _is_sure(found) and (reading := _read_as(content, found[0], found)):
            return reading
        line = len((content[: foreign.start()] + b".").splitlines())
        raise ValueError(f"Line {line} is neither UTF-8 nor Windows-1252. {_advice(content)}")
    sample = b" ".join(telling_cells(content)).decode(WESTERN, "replace")
    letters = {char for char in sample.lower() if not char.isascii()}.difference(_SIGNS)
    doubt = ""
    if not any(letters <= set(alphabet) for alphabet in _ALPHABETS):
        found = candidates(content)
        if _GARBLED.search(sample):
            spelt = next(filter(_is_well_spelt, found), None)
            if spelt and (reading := _read_as(content, spelt, found)):
                return reading
        doubt = _doubt(found, WESTERN)
    text = content.decode(WESTERN, "replace")
    place = len(content) - len(content.lstrip(bytes(range(128))))
    return text, [f"Read as Windows-1252, {_example(text, place)}.{doubt}"]


def _strays(content: bytes) -> tuple[int, int]:
    """Count the bytes that are not UTF-8, and the characters not in ASCII, those bytes included."""
    valid = content.decode("utf-8", "ignore")
    strays = len(content) - len(valid.encode())
    return strays, strays + len(valid) - len(valid.encode("ascii", "ignore"))


def _foreign(content: bytes) -> re.Match[bytes] | None:
    # The search is slow, and a look at the classes of the bytes can rule it out.
    classes = content.translate(bytes(128) + b"\1\2\2\2" + b"\1" * 124)
    return re.search(_FOREIGN, content) if b"\2" in classes or b"\1" * 4 in classes else None


def _is_sure(found: list[Candidate]) -> bool:
    if not found or found[0].encoding == WESTERN:
        return False
    best = found[0]
    sample = "".join(best.cells).encode(best.encoding, "replace")
    rivals = [merit(other) for other in found if other.cells != best.cells]
    lead = merit(best) - max(rivals, default=-1)
    return sum(byte > 127 for byte in sample) >= SURE_BYTES and lead >= SURE_LEAD


def _is_well_spelt(candidate: Candidate) -> bool:
    """Say whether all that is not ASCII is Latin letters, and no capital follows a small one."""
    text = " ".join(candidate.cells)
    return candidate.encoding != WESTERN and all(
        char.isascii()
        or char in _SIGNS
        or (char.isalpha() and char < "\u0250" and not (before.islower() and char.isupper()))
        for before, char in zip(f" {text}", text, strict=False)
    )


def _read_as(
    content: bytes, chosen: Candidate, found: list[Candidate]
) -> tuple[str, list[str]] | None:
    with suppress(UnicodeDecodeError):
        note = f"Read as {chosen.encoding}, which gives {quoted(chosen.example)} (encoding=)."
        return content.decode(chosen.encoding), [note + _doubt(found, chosen.encoding)]
    return None


def _doubt(found: list[Candidate], encoding: str) -> str:
    taken = [candidate.example for candidate in found if candidate.encoding == encoding]
    others = [candidate for candidate in found if candidate.example not in taken]
    others.sort(key=_is_well_spelt, reverse=True)
    return f" If that is wrong: {_offers(others[:3])}." if others else ""


def _example(text: str, place: int) -> str:
    """Show the word that has the character at `place`."""
    before, after = text[:place], text[place : place + 20]
    word = re.split(r'[\s,;"]', before[-20:])[-1] + re.split(r'[\s,;"]', after)[0]
    line = _one_line_end(before).count("\n") + 1
    return f"so line {line} has {quoted(word)} (encoding=)"
