"""Channel codes: the LDPC codes of 802.11n, 5G NR and DVB-S2, and the 5G polar code."""

import inspect
import re
from typing import Any

from eqnet.coding import dvbs2, wifi
from eqnet.coding.base import Code
from eqnet.coding.nr import NrCode
from eqnet.coding.polar import PolarCode
from eqnet.support.names import choose

__all__ = ["CODES", "Code", "code_options", "make_code"]

_FAMILIES: dict[str, Any] = {
    **dict.fromkeys(wifi.NAMES, wifi.WifiCode),
    **dict.fromkeys(dvbs2.NAMES, dvbs2.Dvbs2Code),
    "nr": NrCode,
    "polar": PolarCode,
}
CODES = tuple(_FAMILIES)
_SIZED = re.compile(r"\s*(nr|polar)-(\d{1,9})-(\d{1,9})\s*", re.IGNORECASE)


def make_code(name: str, **options: Any) -> Code:
    """Return the code "wifi-N-RATE", "dvbs2-N-RATE", "nr" or "polar".

    "nr" and "polar" need `k` and `n`, as options or in the name: "polar-21-64". The LDPC codes take
    `decoder` ("layered" or "sum-product") and `iterations`. `code_options` lists the rest.

    >>> make_code("wifi-648-1/2").k
    324
    """
    family, sizes = _parse(name)
    allowed = code_options(family)
    for option in options:
        if option not in allowed:
            raise ValueError(f"the code {family} takes {', '.join(allowed)}, not {option}")
        if sizes.get(option, options[option]) != options[option]:
            raise ValueError(f"{option} = {options[option]} contradicts the name {name}")
    options |= sizes
    if "k" not in allowed:
        return _FAMILIES[family](family, **options)
    if not {"k", "n"} <= options.keys():
        raise ValueError(f'the code {family} needs k and n, as in "{family}-128-256"')
    return _FAMILIES[family](**options)


def code_options(name: str) -> tuple[str, ...]:
    """The options that `make_code` takes with this name.

    >>> code_options("polar")
    ('k', 'n', 'list_size')
    """
    parameters = inspect.signature(_FAMILIES[_parse(name)[0]]).parameters
    return tuple(option for option in parameters if option != "name")


def _parse(name: str) -> tuple[str, dict[str, int]]:
    if sized := _SIZED.fullmatch(str(name)):
        return sized[1].lower(), {"k": int(sized[2]), "n": int(sized[3])}
    return choose(name, CODES, "code"), {}
