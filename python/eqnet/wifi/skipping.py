"""Why a burst is not decoded. These words are the keys of `WifiReceiver.skipped`."""

from collections import Counter

CUT_OFF = "cut off"
DAMAGED = "damaged signal field"
TOO_FEW_ANTENNAS = "several streams"

_EXPLANATIONS = {
    CUT_OFF: "ended with the recording",
    TOO_FEW_ANTENNAS: "had more streams than the recording has antennas",
    "no data": "held no data",
    "802.11ac": "were of 802.11ac, which is not decoded",
}


def explain(skipped: Counter[str]) -> list[str]:
    """A clause for each reason that a sound signal field gave.

    >>> explain(Counter({"LDPC": 8, DAMAGED: 1}))
    ['8 used LDPC, which is not decoded']
    """
    return [
        f"{count} {_EXPLANATIONS.get(reason, f'used {reason}, which is not decoded')}"
        for reason, count in skipped.most_common()
        if reason != DAMAGED
    ]
