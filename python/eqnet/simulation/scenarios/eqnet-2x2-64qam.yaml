title: 2×2 64-QAM on Rayleigh fading, with the (648, 324) code
snr_db: {start: 15.5, stop: 17.5, step: 0.5}
reference: exact
stop: {errors: 1500, blocks: 40000}
cases:
  Detectors:
    compare:
      exact: {detector: exact}
      eqnet: {detector: eqnet}
      eqnet, network alone: {detector: eqnet, options: {average: false}}
      maxlog: {detector: maxlog}
      ep: {detector: ep}
      ep-pairs: {detector: ep-pairs}
      kbest 16: {detector: kbest, options: {k: 16}}
      lmmse: {detector: lmmse}
      mmse-sic: {detector: mmse-sic, snr_db: {start: 16, stop: 18.5, step: 0.5}}
      zf-sic: {detector: zf-sic, snr_db: {start: 16, stop: 18.5, step: 0.5}}
  Quantizers:
    compare:
      exact: {detector: exact}
      eqnet, 3 bits: {detector: exact, quantizer: eqnet, bits_per_llr: 3}
      eqnet, 2 bits: {detector: exact, quantizer: eqnet, bits_per_llr: 2}
      eqnet detector, 3 bits: {detector: eqnet, quantizer: eqnet, bits_per_llr: 3}
      max-mi, 3 bits: {detector: exact, quantizer: max-mi, bits_per_llr: 3}
      max-mi, 2 bits: {detector: exact, quantizer: max-mi, bits_per_llr: 2}
      uniform, 3 bits: {detector: exact, quantizer: uniform, bits_per_llr: 3}
      uniform, 2 bits: {detector: exact, quantizer: uniform, bits_per_llr: 2}
