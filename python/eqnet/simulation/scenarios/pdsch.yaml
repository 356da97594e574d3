# The LLRnet paper's link. It names no CDL profile, delay spread or Doppler shift, so those are ours.
title: 5G NR PDSCH throughput, 8×2 with 2 layers on CDL-C, LMMSE, HARQ
kind: pdsch
resource_blocks: 51
subcarrier_spacing: 30000
transmitters: 8
receivers: 2
layers: 2
target_rate: 0.4785
processes: 16
attempts: 4
channel: {name: cdl-c, delay_spread: 300e-9, doppler: 100, polarization: cross}
plot: throughput
reference: exact
stop: {errors: 1000, blocks: 192}
batch: 32
compare:
  exact: {demapper: exact}
  llrnet: {demapper: llrnet}
  maxlog: {demapper: maxlog}
cases:
  16-QAM: {modulation: 16qam, snr_db: {start: -7, stop: 8, step: 1.5}}
  64-QAM: {modulation: 64qam, snr_db: {start: -5, stop: 13, step: 2}}
  256-QAM: {modulation: 256qam, snr_db: {start: -2, stop: 18, step: 2}}
