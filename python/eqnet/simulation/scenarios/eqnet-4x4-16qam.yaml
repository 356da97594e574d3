title: 4×4 16-QAM on Rayleigh fading, with the (648, 324) code
streams: 4
modulation: 16qam
snr_db: [11.5, 12, 12.5]
reference: exact
stop: {errors: 1000, blocks: 20000}
cases:
  Detectors:
    compare:
      exact: {detector: exact, snr_db: [11.5, 12]}
      eqnet: {detector: eqnet}
      eqnet, network alone: {detector: eqnet, options: {average: false}}
      ep: {detector: ep}
      ep-pairs: {detector: ep-pairs}
      kbest 16: {detector: kbest, options: {k: 16}}
      kbest 32: {detector: kbest, options: {k: 32}}
      lmmse: {detector: lmmse, snr_db: [12, 12.5, 13, 13.5]}
      mmse-sic: {detector: mmse-sic, snr_db: [12, 12.5, 13, 13.5, 14]}
      zf-sic: {detector: zf-sic, snr_db: [13, 14, 15, 16]}
  Quantizers:
    snr_db: [11.5, 12, 12.5]
    compare:
      exact: {detector: exact}
      eqnet, 3 bits: {detector: exact, quantizer: eqnet}
      eqnet detector, 3 bits: {detector: eqnet, quantizer: eqnet}
      max-mi, 3 bits: {detector: exact, quantizer: max-mi}
      uniform, 3 bits: {detector: exact, quantizer: uniform}
