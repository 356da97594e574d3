"""How much work a block is worth, judged by the information that reaches it."""

import numpy as np
from numpy.typing import NDArray

from eqnet.decoding import Numbers
from eqnet.kernels.jit import kernel
from eqnet.link import Link
from eqnet.support.arrays import Real

# The codes here lose a tenth of their blocks about 3 dB above Shannon's limit, with QAM.
_GAP = 2.0
# A code needs 7 to 15% more information than it has bits, and better estimates and further passes
# bring up to 12%.
_WORTH_A_TRY = 0.95
_STALE = 1.25  # 1 dB: soft bits that HARQ stores should not be worse than they could be by more


def has_margin(link: Link, sinr: Real) -> bool:
    """Whether most blocks decode at a linear filter's SINRs: (carriers, streams)."""
    bits = np.minimum(np.log2(1 + sinr / _GAP), link.bits_per_symbol)
    return bool(bits.mean() * link.streams * link.uses > link.code.k)


class Prospects:
    """What the last try at each block of a frame found, and so whether to try again.

    attempts: (blocks,). A block that was sent before has stored information, so it is always tried.
    """

    def __init__(self, link: Link, attempts: Numbers) -> None:
        self._link, self._repeated = link, attempts > 0
        self._information = np.full(len(attempts), np.inf)
        self._noise = np.full(len(attempts), np.inf)
        self.tries = np.zeros(len(attempts), np.int64)

    def note(self, blocks: Numbers, llr: Real, noise: NDArray) -> None:
        """llr: (blocks, bits). noise: each of these blocks' variance, by the estimate used."""
        self._information[blocks], self._noise[blocks] = _information(llr), noise

    def tried(self, blocks: Numbers) -> bool:
        return bool(np.isfinite(self._information[blocks]).any())

    def choose(self, blocks: Numbers, noise: NDArray, passes: int) -> Numbers:
        """Those of `blocks` to try with an estimate that gives them this noise."""
        with np.errstate(all="ignore"):
            better = self._noise[blocks] / noise
            # Half the noise gives each symbol one bit more at most.
            hope = self._information[blocks] + self._link.streams * self._link.uses * np.log2(
                better
            )
        promising = ~(hope < _WORTH_A_TRY * self._link.code.k) | self._repeated[blocks]
        allowed = self.tries[blocks] < passes
        return blocks[allowed & (promising if (allowed & promising).any() else better > _STALE)]


@kernel
def _information(llr: Real) -> NDArray:
    """In bits, for each row. The entropy of a bit is (1 + llr² / 24)^-4 to within 0.02."""
    sums = np.empty(len(llr))
    for row in range(len(llr)):
        entropy = np.float32(0)
        for value in llr[row]:
            root = np.float32(24) / (np.float32(24) + value * value)
            entropy += (root * root) * (root * root)
        sums[row] = llr.shape[1] - entropy
    return sums
