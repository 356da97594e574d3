"""Lets a block's description ask the library whether its fields can run, before the graph does."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import eqnet

Fields = Mapping[str, Any]
Call = tuple[str, tuple[Any, ...], dict[str, Any]]  # a maker of `eqnet`, and its arguments

_TAKE_A_MODEL = ("auto", "eqnet", "oampnet2", "vector", "llrnet")
# Companion asks again after every edit. Failures are not kept, as a model may yet be trained.
_GOOD: set[str] = set()


def tried(parts: str, fields: Fields) -> str:
    """Make these parts of a block from its fields, and let an error through. Return "raw".

    A description calls this as the `dtype` of a hidden last parameter. Companion shows the text
    of an error there, whereas of an assertion it would say only that it did not evaluate. A new
    block's imports have not run by then, so it is spelt `__import__('gnuradio').eqnet._tried`.
    """
    # With these, the headers or the user's own points take the modulation's place.
    if not fields.get("link") and fields.get("modulation") in ("auto", "custom"):
        return "raw"
    for maker, arguments, options in (
        call for part in parts.split() for call in _PARTS[part](fields)
    ):
        choice = repr((maker, arguments, options))
        if choice in _GOOD or _is_elsewhere(options.get("model")):
            continue
        try:
            getattr(eqnet, maker)(*arguments, **options)
        except (ValueError, OSError) as error:  # Companion quotes the expression before it
            raise ValueError(f"\n{error}") from error
        _GOOD.add(choice)
    return "raw"


def _is_elsewhere(model: str | None) -> bool:
    """A relative path may lead to a model only from the folder in which the flowgraph will run."""
    from eqnet.models.store import find_model

    return bool(model and not (Path(model).is_absolute() or find_model(model)))


def _shape(fields: Fields) -> tuple[int, str]:
    if link := fields.get("link"):
        return link.streams, link.modulation
    return fields.get("streams", 2), fields.get("modulation", "64qam")


def _sizes(fields: Fields) -> dict[str, int]:
    return {"k": fields["k"], "n": fields["n"]} if fields["code"] in ("nr", "polar") else {}


def _method(fields: Fields, part: str) -> tuple[str, dict[str, Any]]:
    """A block of one part calls its fields "method" and "model". Others name the part."""
    method = str(fields.get(part) or fields["method"])
    model = fields.get(f"{part}_model", fields.get("model"))
    return method, {"model": model} if model and method.startswith(_TAKE_A_MODEL) else {}


def _link(fields: Fields) -> Iterator[Call]:
    if not fields.get("link") and fields.get("payload") != "packets":
        yield "make_link", (*_shape(fields), fields["code"]), _sizes(fields)


def _code(fields: Fields) -> Iterator[Call]:
    if not fields.get("link"):
        yield "make_code", (fields["code"],), _sizes(fields)


def _constellation(fields: Fields) -> Iterator[Call]:
    yield "make_constellation", _shape(fields)[1:], {}


def _detector(fields: Fields) -> Iterator[Call]:
    method, model = _method(fields, "detector")
    yield "make_detector", (method, *_shape(fields)), model


def _quantizer(fields: Fields) -> Iterator[Call]:
    method, model = _method(fields, "quantizer")
    if method != "none":
        yield "make_quantizer", (method, *_shape(fields), fields["bits_per_llr"]), model


def _demapper(fields: Fields) -> Iterator[Call]:
    method, model = _method(fields, "demapper")
    yield "make_demapper", (method, _shape(fields)[1]), {} if fields["train"] == "True" else model


def _nos(fields: Fields) -> Iterator[Call]:
    options = {"model": fields["model"] or None, "decoder": str(fields.get("decoder", "kbest"))}
    yield "make_nos", (fields["bits"], fields["streams"], str(fields["crc"])), options


_PARTS: dict[str, Callable[[Fields], Iterator[Call]]] = {
    "link": _link,
    "code": _code,
    "constellation": _constellation,
    "detector": _detector,
    "quantizer": _quantizer,
    "demapper": _demapper,
    "nos": _nos,
}
