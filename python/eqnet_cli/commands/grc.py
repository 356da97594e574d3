import filecmp
import os
import shutil
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from eqnet.support.names import choose
from eqnet.support.writing import write_file
from eqnet_cli.output import messages, results
from eqnet_cli.places import blocks_folder, copies_folder, examples_folder

_FIRST_EXAMPLE = "harq_link"
# The first release had an example for each kind of radio.
_RENAMED = {"eqnet_nos_usrp": "eqnet_nos_radio"} | {
    f"eqnet_{radio}_{end}": f"eqnet_radio_{end}"
    for radio in ("usrp", "soapy", "soapy_one_antenna")
    for end in ("tx", "rx")
}


def command(
    files: Annotated[
        list[str] | None,
        Argument(help="Flowgraphs, or the names of examples.", show_default=_FIRST_EXAMPLE),
    ] = None,
    list_examples: Annotated[bool, Option("--list", help="List the examples.")] = False,
) -> None:
    """Open GNU Radio Companion, with these blocks in it. An example opens as a copy of your own."""
    blocks, folder = blocks_folder(), examples_folder()
    if blocks is None or folder is None:
        raise RuntimeError('the block descriptions or examples are missing; run "eqnet doctor"')
    examples = {path.stem: path for path in sorted(folder.glob("*.grc"))}
    if list_examples:
        results.print("\n".join(examples))
        return
    chosen = [_find(file, examples) for file in files or [_FIRST_EXAMPLE]]
    companion = shutil.which("gnuradio-companion")
    if companion is None:
        raise RuntimeError('gnuradio-companion is not on the PATH; run "eqnet doctor"')
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys():
        raise RuntimeError("Companion needs a display, and neither X11 nor Wayland is running here")
    from gnuradio import eqnet  # noqa: F401  (says why, if the blocks would not import)

    flowgraphs = [_own_copy(each) if isinstance(each, Path) else each for each in chosen]
    # Companion runs flowgraphs with the interpreter that runs it, which must be this one.
    search = os.pathsep.join(filter(None, [os.environ.get("GRC_BLOCKS_PATH"), str(blocks)]))
    arguments = [sys.executable, companion, *(str(Path(each).absolute()) for each in flowgraphs)]
    os.execve(sys.executable, arguments, os.environ | {"GRC_BLOCKS_PATH": search})


def _find(file: str, examples: dict[str, Path]) -> str | Path:
    """The user's own file as it was given, or else the path of the example of that name."""
    if Path(file).is_file():
        return file
    if Path(file).name != file:
        raise ValueError(f"there is no flowgraph {file}")
    name = "eqnet_" + file.lower().removesuffix(".grc").replace("-", "_").removeprefix("eqnet_")
    return examples[choose(_RENAMED.get(name, name), examples, "flowgraph or example")]


def _own_copy(example: Path) -> Path:
    """Companion writes a script beside its flowgraph. A copy is renewed until the user edits it."""
    copy = copies_folder() / example.name
    original = copy.parent / ".originals" / example.name
    if not copy.exists() or (original.exists() and filecmp.cmp(copy, original, shallow=False)):
        original.parent.mkdir(parents=True, exist_ok=True)
        for path in (copy, original):
            write_file(path, example.read_bytes())
        messages.print(f"Opening a copy of the example: {copy}")
    else:
        messages.print(f"Opening your edited copy; delete it to get the example back: {copy}")
    return copy
