# The links of the EQ-Net paper's Figs. 8 and 9. Its sphere decoder is "maxlog".
title: 2×2 64-QAM on Rayleigh fading, with the (648, 324) code
snr_db: {start: 15, stop: 18, step: 0.5}
reference: exact
stop: {errors: 300, blocks: 5000}
cases:
  Detectors:
    compare:
      exact: {detector: exact}
      eqnet: {detector: eqnet}
      eqnet-paper: {detector: eqnet-paper, snr_db: {start: 15, stop: 21, step: 0.5}}
      oampnet2: {detector: oampnet2, snr_db: {start: 16, stop: 19, step: 0.5}}
      maxlog: {detector: maxlog}
      lmmse: {detector: lmmse}
      hard-sic: {detector: hard-sic, snr_db: {start: 17, stop: 22}}
      hard-zf-sic: {detector: hard-zf-sic, snr_db: {start: 17, stop: 22}}
  Quantizers:
    compare:
      exact: {detector: exact}
      vector, 3 bits: {detector: exact, quantizer: vector, bits_per_llr: 3}
      vector, 2 bits: {detector: exact, quantizer: vector, bits_per_llr: 2}
      eqnet, 3 bits: {detector: exact, quantizer: eqnet, bits_per_llr: 3}
      eqnet, 2 bits: {detector: exact, quantizer: eqnet, bits_per_llr: 2}
      eqnet detector, 3 bits: {detector: eqnet, quantizer: eqnet, bits_per_llr: 3}
      max-mi, 3 bits: {detector: exact, quantizer: max-mi, bits_per_llr: 3}
      max-mi, 2 bits: {detector: exact, quantizer: max-mi, bits_per_llr: 2}
      uniform, 3 bits: {detector: exact, quantizer: uniform, bits_per_llr: 3}
      uniform, 2 bits: {detector: exact, quantizer: uniform, bits_per_llr: 2}
