"""Names the blocks of a chain that disagree about their link. Such a chain delivers nothing."""

from collections import defaultdict
from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

from gnuradio.eqnet.runtime.wiring import Wiring

_FIELDS = {"streams": "number of streams", "modulation": "modulation", "code": "code"}


def disagreements(wiring: Wiring) -> set[str]:
    """A sentence for each field of the link that has two values in one chain.

    A chain is a block and all before it, back to where its link starts. So two links that share a
    source or a plot are two chains, and so are the two sides of a relay.
    """
    chains = [_chain(wiring, name) for name, block in wiring.ours.items() if block.link_fields]
    whole = [chain for chain in chains if not any({*chain} < {*other} for other in chains)]
    found = (_compare(chain, field) for chain in whole for field in _FIELDS)
    return {sentence for sentence in found if sentence}


def disagreements_with_sender(block: Any, sent: Mapping[str, Any]) -> list[str]:
    """The same for a block whose link starts in another flowgraph, and names itself in a tag."""
    chain = _chain(block.wiring, block.alias()) if block.wiring else []
    if any(each.starts_link for each in chain):
        return []
    sender = SimpleNamespace(title="the far harq_transmitter", link_fields=sent)
    return [sentence for field in _FIELDS if (sentence := _compare([sender, block], field))]


def _chain(wiring: Wiring, last: str) -> list[Any]:
    """This module's blocks up to `last`, in the order of the signal."""
    names = [last]
    for name in names:
        if getattr(wiring.ours.get(name), "starts_link", False):
            continue
        for writer in wiring.writers[name]:
            if writer not in names and not getattr(wiring.ours.get(writer), "ends_link", False):
                names.append(writer)
    return [wiring.ours[name] for name in reversed(names) if name in wiring.ours]


def _compare(chain: list[Any], field: str) -> str | None:
    holders: dict[Any, list[str]] = defaultdict(list)
    for block in chain:
        if field in block.link_fields and block.title not in holders[block.link_fields[field]]:
            holders[block.link_fields[field]].append(block.title)
    if len(holders) < 2:
        return None
    fewest_first = sorted(holders.items(), key=lambda item: len(item[1]))
    sides = " but ".join(f"{value} in {', '.join(names)}" for value, names in fewest_first)
    return f"the {_FIELDS[field]} of one chain is {sides}; give its blocks one link"
