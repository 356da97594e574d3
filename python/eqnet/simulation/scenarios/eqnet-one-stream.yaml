title: Quantizers for one stream, with the (648, 324) code
streams: 1
modulation: 256qam
reference: exact
stop: {errors: 3000, blocks: 80000}
compare:
  exact: {detector: exact}
  eqnet, 2.25 bits: {detector: exact, quantizer: eqnet, bits_per_llr: 2.25}
  eqnet, 1.875 bits: {detector: exact, quantizer: eqnet, bits_per_llr: 1.875}
  max-mi, 3 bits: {detector: exact, quantizer: max-mi, bits_per_llr: 3}
  max-mi, 2 bits: {detector: exact, quantizer: max-mi, bits_per_llr: 2}
cases:
  256-QAM, Rayleigh:
    snr_db: {start: 17.5, stop: 19.5, step: 0.5}
  256-QAM, ETU:
    # A codeword is one OFDM symbol: a subcarrier from each of 81 LTE resource blocks.
    channel: {name: etu, subcarriers: 81, subcarrier_spacing: 180e3}
    snr_db: {start: 18, stop: 22}
  64-QAM, Rayleigh:
    modulation: 64qam
    snr_db: {start: 13.5, stop: 14.5, step: 0.5}
    compare:
      exact: {detector: exact}
      eqnet, 3 bits: {detector: exact, quantizer: eqnet}
      max-mi, 3 bits: {detector: exact, quantizer: max-mi}
