"""TOML as people type it, made strict in one pass. What has two meanings is refused or noted."""

import re
from collections.abc import Iterator

from freecad_retwall.model.errors import InputError
from freecad_retwall.model.fields import text_keys
from freecad_retwall.model.language import say
from freecad_retwall.model.notices import notify
from freecad_retwall.model.typed_text import read_number
from freecad_retwall.model.validation import normalised

_MOST_NOTICES = 10
# Texts and comments are matched whole, even if unclosed, so that nothing in them is mended and
# no stretch of the file is scanned over and over.
_TOKEN = re.compile(
    r"""
    \#.* | '{3}[\s\S]*?(?:'{3,5}|\Z) | '[^'\n]*'?
    | (?P<text> "{3}[^"\\]*(?:(?:\\[\s\S]|"(?!""))[^"\\]*)*"{0,5} | "[^"\\\n]*(?:\\.[^"\\\n]*)*"? )
    | (?:(?<![\w-])(?P<key>[A-Za-z][\w-]*)[ \t\xa0]*)? = [ \t\xa0]* (?:
        (?P<bare>[\w+./-]+(?:,\d[\w+./-]*)? | ,\d[\w+-]*) (?=[ \t\xa0]*(?:[\#}\n]|,(?!\d)|\Z))
        | (?P<list>\[ [^]["'\#{=]* (?:(?:\#.*\n|"[^"\\\n=]*"|'[^'\n=]*')[^]["'\#{=]*)* \])
    )
    | \xa0+
    """,
    re.VERBOSE,
)
# What TOML refuses though it has one meaning: 12,5 or .5 or 5. or True.
_LOOSE = re.compile(r"[+-]?(?:\d+,\d+|[.,]\d+|\d+\.)(?:[eE][+-]?\d+)?|True|TRUE|False|FALSE")
_ONE_NUMBER = re.compile(r"[+-]?\d+(?:,\d+|(?:,\d{3})+\.\d+)(?:[eE][+-]?\d+)?")
_INERT = re.compile(r"""#.*|"[^"]*"|'[^']*'""")
# A backslash before n or t: after a drive, a server or a dot, in the way to a file's name, or one
# of each in a run of words.
_MAY_BE_PATH = re.compile(
    r"(?:\b[A-Za-z]:|(?<![\w:\\])\\\\[\w.-]{1,60}|(?<![^\s\"])\.\.?)\\[nt]\w"
    r"|\w\\[nt][\w-]{1,60}\.[A-Za-z]{3,4}\b"
    r"|\\n[a-z]{3,60}\\t[a-z]{3}|\\t[a-z]{3,60}\\n[a-z]{3}"
)
_IS_PATH = re.compile(r"\b[C-Z]:\\(?:t[a-z]|n[a-z][\w-]{0,60}(?:\\[a-z]|\.[a-z]{3}))")
_WRITTEN_BY_RETWALL = re.compile(r'format = \d+\nkind = "')


def mended(source: str) -> str:
    """The same lines, with plain spaces, and with quotes round what is to be read as typed."""
    texts, doubts = {normalised(key) for key in text_keys()}, list[tuple[int, str]]()
    is_text: dict[str | None, bool] = {None: False}

    def mend(token: re.Match[str]) -> str:
        whole, key, bare = token[0], token["key"], token["bare"]
        try:
            if bare:
                if key not in is_text:
                    is_text[key] = normalised(key) in texts
                return whole[: -len(bare)].replace("\xa0", " ") + _value(bare, key, is_text[key])
            doubts.extend((token.start(), doubt) for doubt in _doubts(token))
        except InputError as error:
            raise InputError("", _at_line(source, token.start(), error.message)) from None
        return whole if whole[0] in "#'\"" else whole.replace("\xa0", " ")

    strict = _TOKEN.sub(mend, source)
    for place, doubt in doubts[:_MOST_NOTICES]:
        notify(_at_line(source, place, doubt))
    return strict


def unlike_a_path(quoted: str) -> str:
    """The same quoted text, with line breaks and tabs as codes if they would look like a path."""
    if not _MAY_BE_PATH.search(quoted):
        return quoted
    codes = {r"\n": r"\u000A", r"\t": r"\u0009"}
    return re.sub(r"\\.", lambda escape: codes.get(escape[0], escape[0]), quoted)


def _value(bare: str, key: str | None, is_text: bool) -> str:
    """TOML would drop the last digit of revision 1.10, and refuse job 0042."""
    if is_text and not bare[0].isalpha():
        return f'"{bare}"'
    if not _LOOSE.fullmatch(bare):
        return bare
    if "," in bare:
        read_number(bare, key or "")  # refused here, where the line is known
    return f'"{bare}"'


def _doubts(token: re.Match[str]) -> Iterator[str]:
    if token["list"]:
        yield from _commas_in_list(token["list"], token["key"] or "")
    elif token["text"] and (path := _MAY_BE_PATH.search(token["text"])):
        problem = say(
            "in double quotes, the \\n or \\t of {text} is a new line or a tab. "
            "Put a Windows path in single quotes.",
            text=token["text"][max(path.start() - 20, 0) :][:60].partition("\n")[0],
        )
        if _IS_PATH.search(token["text"]) and not _WRITTEN_BY_RETWALL.match(token.string):
            raise InputError("", problem)
        yield problem


def _commas_in_list(typed: str, key: str) -> Iterator[str]:
    """A list of points needs no such care: a decimal comma gives a point too many coordinates."""
    entries = _INERT.sub(lambda inert: " " if inert[0][0] == "#" else "text", typed)[1:-1]
    runs = [run.strip(",") for run in entries.split() if run.strip(",")]
    suspects = [run for run in runs if _ONE_NUMBER.fullmatch(run)]
    if len(runs) > 1:
        # Where a run cannot be one number, as in [8,10,12, 14,16], such commas do separate.
        if suspects and len(suspects) == sum("," in run for run in runs):
            problem = say(
                "{typed} may be one number or two. In a list, write decimals with a point, "
                "and put a space after each comma.",
                typed=suspects[0][:40],
            )
            raise InputError(key[:100], problem)
        suspects = [run for run in runs if re.search(r"(?:^|,)[+-]?\d+,\d", run)]
    if suspects:
        yield say(
            "{key}: each comma in {typed} was read as a separator. In a list, write decimals "
            "with a point, and put a space after each comma.",
            key=key[:100],
            typed=suspects[0][:40],
        )


def _at_line(source: str, place: int, problem: str) -> str:
    return say("Line {number}: {problem}", number=source.count("\n", 0, place) + 1, problem=problem)
