"""Compare receivers on the same noise: error rates, throughput and dB lost."""

from eqnet.simulation.results import error_rates, losses
from eqnet.simulation.study import load_study, shipped_scenarios
from eqnet.simulation.sweep import Sweep

__all__ = ["Sweep", "error_rates", "load_study", "losses", "shipped_scenarios"]
