"""Names as people type them."""

import difflib
import re
from collections.abc import Iterable

MAX_NAME_LENGTH = 200


def simplified(name: str) -> str:
    """Drop what does not tell names apart: letter case, spaces, hyphens and underscores."""
    return re.sub(r"[\s_-]+", "", name).lower()


def nearest(name: str, options: Iterable[str]) -> str | None:
    """The option that `name` is probably a misspelling of."""
    known = {simplified(option): option for option in options}
    close = difflib.get_close_matches(simplified(name[:MAX_NAME_LENGTH]), known, n=1)
    return known[close[0]] if close else None


def choose(name: object, options: Iterable[str], what: str) -> str:
    """Return the option that `name` stands for, or raise a ValueError that lists them all."""
    options = list(options)
    hint = ""
    if isinstance(name, str):
        for option in options:
            if simplified(option) == simplified(name):
                return option
        if guess := nearest(name, options):
            hint = f' (did you mean "{guess}"?)'
    shown = repr(name)[:MAX_NAME_LENGTH]
    raise ValueError(f"unknown {what} {shown}{hint}; choose from {', '.join(options)}")
