"""How a block learns its link: from `link=`, or from its own streams, modulation and code."""

from typing import Any

from eqnet.coding import Code, make_code
from eqnet.constellations import Constellation, make_constellation
from eqnet.link import Link

# Every block has these defaults, so any other value was set on purpose.
_DEFAULTS = {"streams": 2, "modulation": "64qam", "code": "wifi-648-1/2"}


def whole_link(link: Link | None, streams: int, modulation: Any, code: Any, **options: Any) -> Link:
    """The link that was given, or else the one that the block's own fields describe."""
    if link is None:
        return Link(streams, modulation, code, **options)
    check_link(link, streams=streams, modulation=modulation, code=code, **options)
    return link


def streams_and_modulation(
    link: Link | None, streams: int, modulation: Any = "64qam"
) -> tuple[int, Constellation]:
    """For a block that needs no code: the link's two values, or else the block's own."""
    if link is None:
        return streams, make_constellation(modulation)
    check_link(link, streams=streams, modulation=modulation)
    return link.streams, link.constellation


def code_of(link: Link | None, code: str, **options: Any) -> Code:
    """For a block that needs only a code: the link's, or else the one that the block names."""
    if link is None:
        return make_code(code, **options)
    check_link(link, code=code, **options)
    return link.code


def check_link(link: Link, **fields: Any) -> None:
    """Refuse what is not a link, and any field beside it that says something else."""
    if not isinstance(link, Link):
        raise ValueError(f"link must come from eqnet.make_link, not be {repr(link)[:80]}")
    held = link_fields(link.streams, link.constellation, link.code)
    for name, value in fields.items():
        if name not in held:
            raise ValueError(f"{name} belongs to the link's code: give it to eqnet.make_link")
        if _name(value) != _DEFAULTS[name] and link_fields(**{name: value})[name] != held[name]:
            raise ValueError(f"{name}={_name(value)} contradicts the link, which has {held[name]}")


def link_fields(streams: int | None = None, modulation: Any = None, code: Any = None) -> dict:
    """The fields that are given, each by its one name, as blocks compare them."""
    if modulation is not None:
        modulation = make_constellation(modulation)
    given = {"streams": streams, "modulation": modulation, "code": code}
    return {name: _name(value) for name, value in given.items() if value is not None}


def _name(value: Any) -> Any:
    return getattr(value, "name", value)
