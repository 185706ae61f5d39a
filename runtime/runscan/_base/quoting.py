"""Words quoted so that they can be pasted into this platform's shell."""

import re
import sys
from collections.abc import Sequence


def command_line(words: Sequence[str]) -> str:
    """The words as one line: for a POSIX shell, or on Windows for cmd.exe and PowerShell.

    Where no one spelling suits both of those, PowerShell's follows in brackets.
    """
    if sys.platform != "win32":
        return " ".join(map(_for_posix, words))
    cmd, powershell = (" ".join(map(quote, words)) for quote in (_for_cmd, _for_powershell))
    return cmd if cmd == powershell else f"{cmd} (in PowerShell: {powershell})"


def argument(word: str) -> str:
    """One word, as it would be typed after a flag."""
    return command_line([word])


def _for_posix(word: str) -> str:
    if re.fullmatch(r"[\w@%+:,./-][\w@%+=:,./-]*", word):
        return word
    # Double quotes where they will do, so that most advice reads the same on every platform.
    if not re.search(r'["$`\\!]', word):
        return f'"{word}"'
    return "'" + word.replace("'", "'\\''") + "'"


def _is_plain_on_windows(word: str) -> bool:
    # PowerShell makes a list of a,b and splits -a.b at the point.
    return bool(re.fullmatch(r"[\w./\\][\w./\\:+-]*|-[\w-]*", word))


def _for_cmd(word: str) -> str:
    if _is_plain_on_windows(word):
        return word
    # Quotes do not keep %NAME% from being expanded. A caret outside them does.
    pieces = word.split("%") if re.search(r"%[\w()]+(:.*)?%", word) else [word]
    # The program reads backslashes before a quote as escapes.
    escaped = (re.sub(r'(\\+)(?="|\Z)', r"\1\1", piece).replace('"', '""') for piece in pieces)
    return "^%".join(f'"{piece}"' for piece in escaped)


def _for_powershell(word: str) -> str:
    if _is_plain_on_windows(word):
        return word
    if re.search(r"\$[\w{(?^$:]|[`“”„]", word):
        return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) + "'"
    return '"' + word.replace('"', '""') + '"'
