"""The docstrings are plain text. This marks up their examples and their lists of arguments."""

import re

import griffe

_EXAMPLE = re.compile(r"^>>> .*?(?=\n\n|\Z)", re.MULTILINE | re.DOTALL)
_ARGUMENT = re.compile(r"(?:(?<=\.)\s|\n\n)([a-z_]\w*(?:, [a-z_]\w*)*): ")


class PlainDocstrings(griffe.Extension):
    def on_instance(self, *, obj: griffe.Object, **_: object) -> None:
        if obj.docstring:
            text = _ARGUMENT.sub(r"\n\n`\1`: ", obj.docstring.value)
            obj.docstring.value = _EXAMPLE.sub(r"\n```pycon\n\g<0>\n```", text)
