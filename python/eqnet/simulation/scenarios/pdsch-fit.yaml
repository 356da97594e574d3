# The link of "pdsch" with LLRnet fitted to 148 symbols of a slot, as in its paper. A fit serves only
# symbols near the slot's median SNR. The exact demapper takes the others.
title: 5G NR PDSCH with LLRnet trained on the spot
kind: pdsch
plot: throughput
reference: exact
stop: {errors: 1000, blocks: 64}
compare:
  exact: {demapper: exact}
  llrnet, fitted on the spot: {demapper: llrnet, fit: {symbols: 148}}
  maxlog: {demapper: maxlog}
cases:
  16-QAM, CDL-C: {modulation: 16qam, snr_db: [-5.5, -2.5]}
  64-QAM, CDL-C: {modulation: 64qam, snr_db: [-1, 3]}
  256-QAM, CDL-C: {modulation: 256qam, snr_db: [2, 6]}
