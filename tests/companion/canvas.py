"""Draw flowgraphs as Companion does, and print what is untidy: FILE...

It needs a display. It can also save each flowgraph's picture and its script.
"""

import argparse
import itertools
import sys
import tempfile
from pathlib import Path
from unittest.mock import Mock

import gi

gi.require_version("Gtk", "3.0")
gi.require_version("PangoCairo", "1.0")

import cairo  # noqa: E402
import numpy as np  # noqa: E402
from gi.repository import Gtk  # noqa: E402
from gnuradio import gr  # noqa: E402
from gnuradio.grc.core import platform as core  # noqa: E402
from gnuradio.grc.core.cache import Cache  # noqa: E402
from gnuradio.grc.gui.Platform import Platform  # noqa: E402

# isort: split
from gnuradio.grc.gui import Actions  # noqa: E402  (these import only after the platform)
from gnuradio.grc.gui.canvas import flowgraph  # noqa: E402

# What the palette, the toolbar and the console leave of a 1920 x 1080 screen.
WIDTH, HEIGHT = 1600, 760


def load_companion(cache):
    core.Cache = lambda _, **options: Cache(cache, **options)
    version = (gr.major_version(), gr.api_version(), gr.minor_version())
    platform = Platform(
        version=gr.version(), version_parts=version, prefs=gr.prefs(), install_prefix=gr.prefix()
    )
    platform._docstring_extractor = Mock()  # a process that imports every module of GNU Radio
    ours = Path(__file__).resolve().parents[2] / "grc"
    platform.build_library([f"{gr.prefix()}/share/gnuradio/grc/blocks", str(ours)])
    platform.application = Gtk.Application()  # the canvas asks it for its windows
    flowgraph._ContextMenu = lambda window: None  # there is no window
    for name, toggle in vars(Actions).items():  # as in a new user's Companion
        if name.startswith("TOGGLE_"):
            toggle.set_active(name.endswith(("BLOCK_COMMENTS", "PARAMETER_EVALUATION")))
    return platform


def drawn(platform, path):
    graph = platform.make_flow_graph(str(path))
    graph.rewrite()
    graph.validate()
    graph.update_elements_to_draw()
    pen = cairo.Context(cairo.RecordingSurface(cairo.CONTENT_ALPHA, None))
    graph.create_labels(pen)
    graph.create_shapes()
    graph.draw(pen)
    return graph


def boxes(graph):
    """(name, left, top, right, bottom) of each block and each comment."""
    for block in graph.blocks:
        x, y = block.coordinate
        width, height = block._area[2:]
        yield block.name, x, y, x + width, y + height
        if block._comment_layout:
            yield f"the comment of {block.name}", *block.get_extents_comment()


def port_boxes(graph):
    for block in graph.blocks:
        for port in block.active_ports():
            x, y = np.add(block.coordinate, port.coordinate)
            yield block.name, x, y, x + port.width, y + port.height


def wire_points(connection):
    pen = connection._line_path_cr
    corners = np.array([point for _, point in pen.copy_path_flat() if point])
    along = np.linspace(corners[:-1], corners[1:], 40).reshape(-1, 2)
    return along + connection.coordinate


def faults(graph):
    yield from graph.get_error_messages()
    areas = list(boxes(graph))
    right, bottom = graph.get_extents()[2:]
    if right > WIDTH or bottom > HEIGHT:
        yield f"it takes {right:.0f} x {bottom:.0f} pixels, of {WIDTH} x {HEIGHT}"
    for one, other in itertools.combinations([*areas, *port_boxes(graph)], 2):
        if one[0] != other[0] and all(
            one[i] < other[i + 2] and other[i] < one[i + 2] for i in (1, 2)
        ):
            yield f"{one[0]} overlaps {other[0]}"
    for connection in graph.connections:
        points = wire_points(connection)
        ends = connection.source_block.name, connection.sink_block.name
        for name, *box in [*areas, *(port for port in port_boxes(graph) if port[0] not in ends)]:
            if ((points > box[:2]) & (points < box[2:])).all(axis=1).any():
                yield "the wire from {} to {} runs behind {}".format(*ends, name)


def save_picture(graph, path):
    """Companion's own screenshot cuts off the wires that swing out."""
    wires = np.concatenate([wire_points(connection) for connection in graph.connections])
    width, height = np.maximum(wires.max(axis=0), graph.get_extents()[2:]).astype(int) + 8
    surface = cairo.ImageSurface(cairo.FORMAT_RGB24, width, height)
    pen = cairo.Context(surface)
    pen.set_source_rgb(1, 1, 1)
    pen.paint()
    graph.draw(pen)
    surface.write_to_png(str(path))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pictures", type=Path)
    parser.add_argument("--scripts", type=Path)
    parser.add_argument("--cache", help="a file that keeps the parsed block descriptions")
    parser.add_argument("files", nargs="+", type=Path)
    arguments, found = parser.parse_args(), False
    with tempfile.TemporaryDirectory() as folder:
        platform = load_companion(arguments.cache or f"{folder}/cache.json")
    for path in arguments.files:
        graph = drawn(platform, path)
        for fault in sorted(set(faults(graph))):
            print(f"{path.name}: {fault}")
            found = True
        if arguments.pictures:
            save_picture(graph, arguments.pictures / f"{path.stem}.png")
        if arguments.scripts:
            platform.Generator(graph, str(arguments.scripts)).write()
    return found


if __name__ == "__main__":
    sys.exit(main())
