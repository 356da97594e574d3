"""List what users' programs can rely on: python surface.py CHECKOUT > surface-N.yaml.

Run it once for each release, with that release installed. A signature is a list of its arguments:
"x" must be given, "x=" has a default, "*" starts those given by name, and "**" takes any other.
"""

import dataclasses
import inspect
import sys
from importlib import import_module
from pathlib import Path

import typer
import yaml

# What the manual offers beside each package's `__all__`.
IN_THE_MANUAL = {
    "eqnet.coding.crc": ["make_crc"],
    "eqnet.coding.nr": ["transport_block_size"],
    "eqnet.link": ["Link"],
    "eqnet.softbits": ["read_soft_bits", "write_soft_bits"],
}
# These classes are made by a `make_` function, from private parts. The first is all private parts.
PRIVATE_INSIDE = "Graph"
MADE_FOR_USERS = (PRIVATE_INSIDE, "Channel", "Code", "Demapper", "Detector", "Nos", "Quantizer")


def signature(function):
    words = []
    for each in inspect.signature(function).parameters.values():
        if each.kind in (each.KEYWORD_ONLY, each.VAR_POSITIONAL) and "*" not in words:
            words.append("*")
        if each.kind == each.VAR_KEYWORD:
            words.append("**")
        elif each.kind != each.VAR_POSITIONAL and each.name != "self":
            words.append(each.name + "=" * (each.default is not each.empty))
    return " ".join(words)


def members(kind):
    """The public methods, properties and fields that this project gave a class."""
    found = dict.fromkeys(getattr(kind, "model_fields", ()))
    if dataclasses.is_dataclass(kind):
        found |= dict.fromkeys(field.name for field in dataclasses.fields(kind))
    for base in reversed(kind.__mro__):
        if "eqnet" in base.__module__:
            for name in vars(base):
                value = inspect.getattr_static(base, name)
                is_method = inspect.isfunction(value) or isinstance(value, classmethod)
                found[name] = signature(getattr(base, name)) if is_method else None
    return {name: value for name, value in found.items() if not name.startswith(("_", "model_"))}


def names_of(module, names):
    """{name or Class.member: its signature, or None for what is not called}."""
    found = {}
    for name in names:
        value = getattr(import_module(module), name)
        is_class = inspect.isclass(value) and "eqnet" in value.__module__
        called = inspect.isfunction(value) or (is_class and not issubclass(value, Exception))
        found[name] = signature(value) if called and name not in MADE_FOR_USERS else None
        inherited = members(value) if is_class and name != PRIVATE_INSIDE else {}
        if module == "gnuradio.eqnet":
            inherited = {key: each for key, each in inherited.items() if _for_users(value, key)}
        found |= {f"{name}.{member}": each for member, each in inherited.items()}
    return found


def _for_users(block, member):
    """A block's other methods are GNU Radio's, or for the blocks among themselves."""
    bases = [base for base in block.__mro__ if member in vars(base)]
    return member in ("error", "raise_if_failed") or all(
        base.__name__.islower() and "eqnet" in base.__module__ for base in bases
    )


def block_fields(folder):
    """{id: {parameter: its choices, "inputs" and "outputs": the message ports}}."""
    blocks = {}
    for path in sorted(folder.glob("*.block.yml")):
        block = yaml.load(path.read_text(), yaml.CBaseLoader)
        fields = {each["id"]: each.get("options", []) for each in block["parameters"]}
        for side in ("inputs", "outputs"):
            fields[side] = [port["id"] for port in block.get(side, []) if "id" in port]
        blocks[block["id"]] = fields
    return blocks


def command_words():
    """{command: {"arguments": their number, "flags": all, "needed": those that must be given}}."""
    from eqnet_cli.app import make_app

    found = {}
    for name, command in typer.main.get_command(make_app()).commands.items():
        options = [each for each in command.params if each.param_type_name == "option"]
        found[name] = {
            "arguments": len(command.params) - len(options),
            "flags": [flag for each in options for flag in each.opts + each.secondary_opts],
            "needed": [each.opts[0] for each in options if each.required],
        }
    return found


def main(checkout):
    modules = dict(IN_THE_MANUAL)
    for root in (checkout / "python", checkout / "training"):
        for path in sorted(root.rglob("__init__.py")):
            if "__all__" in path.read_text():
                name = ".".join(path.parent.relative_to(root).parts)
                modules[name] = import_module(name).__all__
    python = {module: names_of(module, names) for module, names in modules.items() if names}
    others = {"blocks": block_fields(checkout / "grc"), "commands": command_words()}
    yaml.safe_dump({"python": python}, sys.stdout, width=100)
    yaml.safe_dump(others, sys.stdout, default_flow_style=None, width=100)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
