# Figs. 4 and 5 of the one-stream paper, which compares at a block error rate of 1%.
title: Quantizers for one stream of 256-QAM, with the (648, 324) code
streams: 1
modulation: 256qam
reference: exact
search: true
target_bler: 0.01
stop: {errors: 20000, blocks: 20000}
compare:
  exact: {detector: exact}
  vector, 2.25 bits: {detector: exact, quantizer: vector, bits_per_llr: 2.25}
  vector, 1.875 bits: {detector: exact, quantizer: vector, bits_per_llr: 1.875}
  eqnet, 2.25 bits: {detector: exact, quantizer: eqnet, bits_per_llr: 2.25}
  eqnet, 1.875 bits: {detector: exact, quantizer: eqnet, bits_per_llr: 1.875}
  paper, 2.25 bits: &paper
    {detector: exact, quantizer: eqnet, quantizer_model: paper-siso, bits_per_llr: 2.25}
  paper, 1.875 bits: {<<: *paper, bits_per_llr: 1.875}
  max-mi, 3 bits: {detector: exact, quantizer: max-mi, bits_per_llr: 3}
  max-mi, 2 bits: {detector: exact, quantizer: max-mi, bits_per_llr: 2}
cases:
  Rayleigh: {snr_db: {start: 18.5, stop: 20, step: 0.5}}
  ETU:
    # A codeword is one OFDM symbol: a subcarrier from each of 81 LTE resource blocks.
    channel: {name: etu, subcarriers: 81, subcarrier_spacing: 180e3}
    snr_db: [21, 22, 23]
