"""Compare receivers on the same noise: error rates, throughput and dB lost.

>>> study = load_study("baselines", ["2×2 64-QAM"], ["lmmse"], snr_db=10, stop={"blocks": 20})
>>> sweep = Sweep(study)
>>> sweep.run()
>>> [(row.receiver, row.block_errors) for row in error_rates(sweep)]
[('exact', 20), ('lmmse', 20)]
"""

from eqnet.simulation.results import error_rates, losses
from eqnet.simulation.study import load_study, shipped_scenarios
from eqnet.simulation.sweep import Sweep

__all__ = ["Sweep", "error_rates", "load_study", "losses", "shipped_scenarios"]
