# First train the model for one stream at a time: eqnet train compare-apart
title: Both streams of 2×2 64-QAM encoded together or apart, at 2 bits an LLR
search: true
snr_db: {start: 15, stop: 40, step: 0.5}
reference: exact
stop: {errors: 12000, blocks: 12000}
compare:
  exact: {detector: exact}
  together: &learned
    {detector: exact, quantizer: eqnet, bits_per_llr: 2, quantizer_model: eqnet-joint-2x2-64qam}
  apart: {<<: *learned, quantizer_model: compare-apart}
  vector: {detector: exact, quantizer: vector, bits_per_llr: 2}
cases:
  Independent antennas: {}
  Correlation 0.9:
    channel: {tx_correlation: 0.9, rx_correlation: 0.9}
    stop: {errors: 6000, blocks: 6000}
