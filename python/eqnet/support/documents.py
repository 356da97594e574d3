"""Read the text files that users write: scenarios, recipes and manifests."""

import codecs
import re
import typing
from pathlib import Path
from typing import Any, TypeVar

import pydantic
import yaml

from eqnet.support.names import nearest, simplified

MAX_TEXT_BYTES = 1 << 20
MAX_NESTING = 32
MAX_VALUES = 20_000

# UTF-32 comes first, because its little-endian mark starts like UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode_text(data: bytes, source: object) -> str:
    """Decode UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, to plain newlines."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and 0 in data[:2]:  # these files start with an ASCII character
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise ValueError(
            f"{source}: line {line} is not {encoding.upper()} text; save the file as UTF-8"
        ) from None
    return re.sub(r"\r+\n?", "\n", text.lstrip("\ufeff").rstrip("\x1a"))


def read_bytes(path: str | Path, limit: int) -> bytes:
    """Read a whole file of at most `limit` bytes."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise ValueError(f"{path}: cannot be read: {error.strerror}") from None
    if len(data) > limit:
        raise ValueError(f"{path}: is larger than the limit of {limit:,} bytes")
    return data


def read_text(path: str | Path, limit: int = MAX_TEXT_BYTES) -> str:
    """Read a text file however it was saved."""
    return decode_text(read_bytes(path, limit), path)


class _Loader(yaml.SafeLoader):
    """Plain data within limits, with numbers as YAML 1.2 reads them, and no repeated key."""

    depth = 0
    values = 0

    def compose_node(self, parent: Any, index: Any) -> Any:
        event = self.peek_event()
        before = self.values
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise _mistake(f"nested deeper than the limit of {MAX_NESTING}", event)
        node: Any = super().compose_node(parent, index)
        self.depth -= 1
        if not isinstance(event, yaml.AliasEvent):
            self.values += 1
            node.size = self.values - before
        elif hasattr(node, "size"):  # an alias counts as all that it stands for
            self.values += node.size
        else:
            raise _mistake("an alias refers to itself", event)
        if self.values > MAX_VALUES:
            raise _mistake(f"more values than the limit of {MAX_VALUES:,}", event)
        return node

    def compose_mapping_node(self, anchor: Any) -> Any:
        node = super().compose_mapping_node(anchor)
        seen = set()
        for key, _ in node.value:
            name = simplified(str(key.value))
            if name in seen:
                raise _mistake(f'the key "{key.value}" is repeated; keep one', key)
            seen.add(name)
        return node


def _mistake(problem: str, place: Any) -> yaml.MarkedYAMLError:
    return yaml.MarkedYAMLError(problem=problem, problem_mark=place.start_mark)


_TAG = "tag:yaml.org,2002:"
# YAML 1.1 reads 1e-3 as text, 010 as 8, 1:30 as 90 and 2024-01-02 as a date.
_Loader.yaml_implicit_resolvers = {
    first: [r for r in rules if r[0].removeprefix(_TAG) not in ("int", "float", "timestamp")]
    for first, rules in yaml.SafeLoader.yaml_implicit_resolvers.items()
}
_DIGITS = r"\d(?:_?\d){0,99}"
_Loader.add_implicit_resolver(_TAG + "int", re.compile(rf"[-+]?{_DIGITS}$"), "+-0123456789")
_Loader.add_implicit_resolver(
    _TAG + "float",
    re.compile(rf"[-+]?(({_DIGITS}\.?\d*|\.\d+)([eE][-+]?\d+)?|\.inf|\.nan)$"),
    "+-.0123456789",
)
_Loader.add_constructor(_TAG + "int", lambda _, node: int(node.value))


def parse_yaml(text: str, source: object) -> Any:
    """Parse one YAML document into plain data."""
    try:
        return yaml.load(text.replace("\u00a0", " "), _Loader)
    except yaml.MarkedYAMLError as error:
        line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        hint = "; use spaces, not tabs" if "'\\t'" in str(error.problem) else ""
        raise ValueError(f"{source}: {line}{error.problem}{hint}") from None
    except (yaml.YAMLError, ValueError, LookupError, AttributeError, TypeError) as error:
        raise ValueError(f"{source}: is not YAML: {str(error).splitlines()[0]}") from None


def find_document(given: str | Path, shipped: dict[str, Path], what: str) -> Path:
    """The file of a document given by path, or by the name of a shipped one."""
    if Path(given).is_file():
        return Path(given)
    name = str(given).lower().removesuffix(".yaml")
    if name in shipped:
        return shipped[name]
    guess = nearest(name, shipped)
    hint = f' (did you mean "{guess}"?)' if guess else ""
    raise ValueError(f'no {what} "{given}"{hint}: give a file, or one of {", ".join(shipped)}')


def read_yaml(path: str | Path) -> dict[str, Any]:
    """Read a YAML file of keys and values."""
    data = parse_yaml(read_text(path), path)
    if not isinstance(data, dict):
        raise ValueError(f'{path}: must hold lines of "key: value"')
    return {str(key).lower(): value for key, value in data.items()}


class Document(pydantic.BaseModel):
    """A checked section of a user's file. Keys may differ in letter case, `-` and `_`."""

    model_config = pydantic.ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, protected_namespaces=(), defer_build=True
    )

    @pydantic.model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        fields = {field.alias or name: field for name, field in cls.model_fields.items()}
        keys = {simplified(key): key for key in fields}
        checked = {}
        for given, value in data.items():
            key = keys.get(simplified(str(given)))
            if key is None:
                guess = nearest(str(given), fields)
                hint = f' (did you mean "{guess}"?)' if guess else ""
                raise ValueError(f'unknown key "{given}"{hint}; the keys are {", ".join(fields)}')
            if key in checked:
                raise ValueError(f'the key "{given}" is repeated; keep one')
            checked[key] = _as_meant(key, value, fields[key].annotation)
        return checked


def _as_meant(key: str, value: Any, annotation: Any) -> Any:
    if isinstance(value, bool) and annotation in (int, float):
        raise ValueError(f"{key}: must be a number, not {value}")
    if isinstance(value, str) and typing.get_origin(annotation) is typing.Literal:
        options = {simplified(str(option)): option for option in typing.get_args(annotation)}
        return options.get(simplified(value), value)
    return value


D = TypeVar("D", bound=pydantic.BaseModel)


def validate(data: Any, cls: type[D], source: object) -> D:
    """Check `data` against `cls`. The ValueError names the source, each key and what is allowed."""
    try:
        return cls.model_validate(data)
    except pydantic.ValidationError as error:
        problems = [_describe(problem) for problem in error.errors()[:10]]
        raise ValueError("\n".join(f"{source}: {problem}" for problem in problems)) from None


def _describe(problem: Any) -> str:
    steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in problem["loc"])
    key = "".join(steps).lstrip(".")
    if problem["type"] == "value_error":
        text = problem["msg"].removeprefix("Value error, ")
    elif problem["type"] == "missing":
        text = "is missing"
    else:
        text = f"{problem['msg'].removeprefix('Input ')}, not {repr(problem['input'])[:80]}"
    return f"{key}: {text}" if key else text


def check_format(data: dict[str, Any], newest: int, source: object) -> None:
    """Refuse a file from a later release before its unknown keys are taken for mistakes."""
    version = data.get("format", 1)
    if isinstance(version, int | float) and version > newest:
        raise ValueError(
            f"{source}: has format {version}, and this release reads up to {newest}; "
            "upgrade gr-eqnet"
        )


def load_document(path: str | Path, cls: type[D], newest_format: int = 1) -> D:
    """Read and check a YAML file."""
    data = read_yaml(path)
    check_format(data, newest_format, path)
    return validate(data, cls, path)
