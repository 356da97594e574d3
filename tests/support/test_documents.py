import contextlib
from typing import Literal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eqnet.support.documents import Document, decode_text, load_document, parse_yaml


class Inner(Document):
    learning_rate: float = 1
    steps: int = 1


class Outer(Document):
    format: int = 1
    name: str = ""
    colour: Literal["red", "dark-blue"] = "red"
    inner: Inner = Inner()


TEXT = "name: café\ncolour: dark-blue\ninner:\n  learning_rate: 0.001\n  steps: 10\n"
EXPECTED = Outer(name="café", colour="dark-blue", inner=Inner(learning_rate=0.001, steps=10))


@pytest.fixture
def load(tmp_path):
    def load(data):
        path = tmp_path / "my file.yaml"
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return load_document(path, Outer)

    return load


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_every_way_of_saving_reads_the_same(load, encoding, newline):
    assert load(TEXT.replace("\n", newline).encode(encoding)) == EXPECTED


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("0.001", "1e-3"),
        ("0.001", "1E-03"),
        ("steps: 10", "steps: 010"),
        ("steps: 10", "steps: 1e1"),
        ("learning_rate", "Learning-Rate"),
        ("dark-blue", "Dark_Blue"),
    ],
)
def test_every_way_of_typing_reads_the_same(load, old, new):
    assert load(TEXT.replace(old, new)) == EXPECTED


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("inner: {stepz: 1}", 'inner: unknown key "stepz" .did you mean "steps"'),
        ("name: a\nName: b", 'line 2: the key "Name" is repeated'),
        ("colour: green", "colour: should be 'red' or 'dark-blue', not 'green'"),
        ("inner: {steps: yes}", "must be a number"),
        ("inner:\n  learning_rate: 0,5", "inner.learning_rate: should be a valid number"),
        ("inner: {learning_rate: .nan}", "finite"),
        ("inner:\n\tsteps: 1", "use spaces"),
        ("format: 2\nnovelty: 1", "upgrade gr-eqnet"),
        ("", "key: value"),
        ("name: !!python/object/apply:os.getcwd []", "constructor"),
        (TEXT.encode("cp1252"), "line 1 is not UTF-8"),
        ("name: " + "[" * 10_000, "nested deeper"),
        ("name: &a [*a]", "refers to itself"),
        ("#" * (2**20 + 1), "larger than the limit"),
        (
            "a0: &a0 [1, 1]\n"
            + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(40)),
            "more values than the limit",
        ),
    ],
    ids=lambda value: str(value)[:30],
)
def test_mistakes_name_the_file_and_the_cause(load, text, message):
    with pytest.raises(ValueError, match=f"my file.yaml: .*{message}"):
        load(text)


PIECES = [
    *"[]{}:,-?&*!|>'\"#%\n\t a1.e_\0",
    "<<",
    "!!int ",
    "!!bool ",
    "!!timestamp ",
    ": ",
    "&a ",
    "*a",
]


@settings(max_examples=500, deadline=None, derandomize=True)
@given(st.binary(max_size=40) | st.lists(st.sampled_from(PIECES)).map("".join).map(str.encode))
def test_any_bytes_parse_or_raise_an_error_that_names_the_source(data):
    with contextlib.suppress(_Parsed), pytest.raises(ValueError, match=r"^source: "):
        parse_yaml(decode_text(data, "source"), "source")
        raise _Parsed


class _Parsed(Exception):
    pass
