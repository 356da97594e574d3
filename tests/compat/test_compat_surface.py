"""Every public name, argument, block field and flag of an earlier release is still there."""

from importlib import import_module
from pathlib import Path

import pytest
import yaml
from surface import block_fields, command_words, names_of

HERE = Path(__file__).parent
RELEASES = [yaml.load(path.read_text(), yaml.CSafeLoader) for path in HERE.glob("surface-*.yaml")]


def every(part):
    items = [item for release in RELEASES for item in release[part].items()]
    return pytest.mark.parametrize(("name", "then"), items, ids=[name for name, _ in items])


def accepts(now, then):
    """Whether every call that fitted the signature `then` fits `now`."""

    def by_position(words):
        return [word.rstrip("=") for word in words.partition("*")[0].split()]

    def named(words):
        return {word.rstrip("=") for word in words.split()} - {"*", "**"}

    def needed(words):
        return {word for word in words.split() if word.isidentifier()}

    return (
        by_position(now)[: len(by_position(then))] == by_position(then)
        and (named(then) <= named(now) or "**" in now)
        and needed(now) <= needed(then)
    )


@pytest.mark.parametrize(
    ("now", "fits"),
    [
        ("a b= d= * c= e=", True),
        ("a= b= c=", True),
        ("a b= **", True),
        ("a d= b= * c=", False),
        ("a b * c=", False),
        ("a * b= c=", False),
        ("a b=", False),
    ],
)
def test_the_comparison_of_signatures(now, fits):
    assert accepts(now, "a b= * c=") == fits


def on_an_instance(module, name):
    """A block may pass a name on to a block inside it, which its class does not show."""
    kind, _, member = name.partition(".")
    return module == "gnuradio.eqnet" and hasattr(getattr(import_module(module), kind)(), member)


@every("python")
def test_a_module_keeps_its_names_and_arguments(name, then):
    if name.startswith("gnuradio"):
        pytest.importorskip("gnuradio.gr")
    now = names_of(name, [each for each in then if "." not in each])
    assert [each for each in then if each not in now and not on_an_instance(name, each)] == []
    changed = {each: (old, now[each]) for each, old in then.items() if old != now.get(each, old)}
    assert {
        each: (old, new)
        for each, (old, new) in changed.items()
        if None in (old, new) or not accepts(new, old)
    } == {}


@pytest.fixture(scope="module")
def blocks():
    return block_fields(HERE.parents[1] / "grc")


@every("blocks")
def test_a_block_keeps_its_fields_choices_and_ports(blocks, name, then):
    now = blocks[name]
    assert [field for field in then if field not in now] == []
    assert [(key, each) for key in then for each in then[key] if each not in now[key]] == []


@pytest.fixture(scope="module")
def commands():
    return command_words()


@every("commands")
def test_a_command_keeps_its_flags(commands, name, then):
    now = commands[name]
    assert now["arguments"] >= then["arguments"]
    assert set(then["flags"]) <= set(now["flags"]) and set(now["needed"]) <= set(then["needed"])
