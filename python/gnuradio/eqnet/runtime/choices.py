"""Lets a block's description ask the library whether a choice can run, before the graph does."""

from typing import Any

import eqnet

# Companion asks again after every edit. Failures are not kept, as a model may yet be trained.
_GOOD: set[str] = set()


def tried(maker: str, *arguments: Any, **options: Any) -> str:
    """Call `eqnet.<maker>`, and let its error through. Return a valid parameter type.

    A description calls this as the `dtype` of a hidden last parameter. Companion shows the text
    of an error there, whereas of an assertion it would say only that it did not evaluate. A new
    block's imports have not run by then, so it is spelt `__import__('gnuradio').eqnet._tried`.
    """
    choice = repr((maker, arguments, options))
    if choice not in _GOOD:
        try:
            getattr(eqnet, maker)(*arguments, **options)
        except (ValueError, OSError) as error:  # Companion quotes the expression before it
            raise ValueError(f"\n\n{error}") from error
        _GOOD.add(choice)
    return "raw"
