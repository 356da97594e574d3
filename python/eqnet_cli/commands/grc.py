import os
import shutil
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from eqnet.support.names import choose
from eqnet_cli.output import messages, results
from eqnet_cli.places import blocks_folder, examples_folder


def command(
    file: Annotated[
        str, Argument(help="A flowgraph, or the name of an example.")
    ] = "eqnet_harq_link",
    list_examples: Annotated[bool, Option("--list", help="List the examples.")] = False,
) -> None:
    """Open GNU Radio Companion, with these blocks in it."""
    blocks, folder = blocks_folder(), examples_folder()
    if blocks is None or folder is None:
        raise RuntimeError('the block descriptions or examples are missing; run "eqnet doctor"')
    examples = {path.stem: path for path in sorted(folder.glob("*.grc"))}
    if list_examples:
        results.print("\n".join(examples))
        return
    flowgraph = Path(file) if Path(file).is_file() else _example(file, examples)
    companion = shutil.which("gnuradio-companion")
    if companion is None:
        raise RuntimeError('gnuradio-companion is not on the PATH; run "eqnet doctor"')
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys():
        raise RuntimeError("Companion needs a display, and neither X11 nor Wayland is running here")
    from gnuradio import eqnet  # noqa: F401  (says why, if the blocks would not import)

    # Companion runs flowgraphs with the interpreter that runs it, which must be this one.
    search = os.pathsep.join(filter(None, [os.environ.get("GRC_BLOCKS_PATH"), str(blocks)]))
    arguments = [sys.executable, companion, str(flowgraph.absolute())]
    os.execve(sys.executable, arguments, os.environ | {"GRC_BLOCKS_PATH": search})


def _example(file: str, examples: dict[str, Path]) -> Path:
    if Path(file).name != file:
        raise ValueError(f"there is no flowgraph {file}")
    name = "eqnet_" + file.removesuffix(".grc").removeprefix("eqnet_")
    example = examples[choose(name, examples, "flowgraph or example")]
    if os.access(example.parent, os.W_OK):
        return example
    copy = Path(example.name)  # Companion writes its script beside the flowgraph
    if not copy.exists():
        shutil.copyfile(example, copy)
        messages.print(f"The examples are read-only, so this is a copy: {copy.absolute()}")
    return copy
