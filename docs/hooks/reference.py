"""Writes the site's reference from the block descriptions, the commands' help and docstrings."""

import ast
import html
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import typer
import yaml
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

from eqnet_cli.app import make_app

ROOT = Path(__file__).resolve().parents[2]
# Beside these single files, every package that has an `__all__` is public.
PUBLIC_FILES = ["eqnet.constellations", "eqnet.link", "eqnet.softbits"]
OTHER_PAGES = {"Blocks": "reference/blocks.md", "Commands": "reference/commands.md"}
_NAME_OF_FIELD = re.compile(r"(?:\n|(?<=\.) )(\w+(?:,? (?:[A-Z]\w*|a|an|and)){0,5}): ")


def on_config(config: MkDocsConfig) -> None:
    modules = [{module: f"reference/{module}.md"} for module in _public_modules()]
    pages = [{title: page} for title, page in OTHER_PAGES.items()]
    config.nav.append({"Reference": [*pages, {"Library": modules}]})


def on_files(files: Files, config: MkDocsConfig) -> None:
    pages = {f"reference/{module}.md": f"::: {module}" for module in _public_modules()}
    pages |= {OTHER_PAGES["Blocks"]: _blocks(), OTHER_PAGES["Commands"]: _commands()}
    for name, text in pages.items():
        files.append(File.generated(config, name, content=text))


def _public_modules() -> list[str]:
    inits = (ROOT / "python/eqnet").glob("*/__init__.py")
    packages = [f"eqnet.{init.parent.name}" for init in inits if "__all__" in init.read_text()]
    return sorted([*packages, *PUBLIC_FILES])


def _blocks() -> str:
    blocks = [yaml.safe_load(file.read_text()) for file in (ROOT / "grc").glob("*.block.yml")]
    parts, category = ["# Blocks", "In Python they are `from gnuradio import eqnet`."], None
    for block in sorted(blocks, key=lambda block: (block["category"], block["label"])):
        if block["category"] != category:
            category = block["category"]
            parts.append(f"## {category.rpartition('/')[2].strip('[]')}")
        text = html.escape(block["documentation"], quote=False).replace("\n", "\n\n")
        fields = [
            (each["label"], _code(each["id"]), _code(each.get("default")), _choices(each))
            for each in block.get("parameters", [])
            if each.get("hide") != "all"
        ]
        parts += [
            f"### {block['label']}",
            _signature(block["id"].removeprefix("eqnet_")),
            _NAME_OF_FIELD.sub(r"\n\n**\1**: ", text),
            _table(("Field", "ID", "Default", "Choices"), fields),
        ]
    return "\n\n".join(parts)


def _choices(parameter: dict[str, Any]) -> str:
    return ", ".join(map(_code, parameter.get("options", [])))


def _signature(name: str) -> str:
    """Read from the source, so that the site builds where there is no GNU Radio."""
    file = ROOT / f"python/gnuradio/eqnet/blocks/{name}.py"
    for node in ast.parse(file.read_text()).body if file.exists() else ():
        if isinstance(node, ast.ClassDef) and node.name == name:
            for method in node.body:
                if isinstance(method, ast.FunctionDef) and method.name == "__init__":
                    call = ast.unparse(method.args).removeprefix("self, ")
                    lines = re.sub(r", (?=\*|\w+:)", ",\n    ", call)
                    return f"```python\neqnet.{name}(\n    {lines},\n)\n```"
    return ""


def _commands() -> str:
    parts = ["# Commands"]
    for name, command in typer.main.get_command(make_app()).commands.items():
        rows = [_option(each) for each in command.params if not each.hidden]
        parts += [f"## eqnet {name}", command.help, _table(("Option", "Default", "Meaning"), rows)]
    return "\n\n".join(parts)


def _option(parameter: Any) -> tuple[str, str, str]:
    names = parameter.opts + parameter.secondary_opts
    spellings = ", ".join(_code(name if name.startswith("-") else name.upper()) for name in names)
    meaning, _, stated = html.escape(parameter.help or "", quote=False).partition("[default: ")
    default = "" if parameter.default is False else _code(parameter.default)
    return spellings, stated.removesuffix("]") or default, meaning


def _code(value: object) -> str:
    return "" if value in (None, "") else f"`{value}`"


def _table(header: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    lines = [header, ("---",) * len(header), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines) if len(lines) > 2 else ""
