# The link of the EQ-Net paper's Fig. 7. Its sphere decoder is "maxlog".
title: 4×4 16-QAM on Rayleigh fading, with the (648, 324) code
streams: 4
modulation: 16qam
snr_db: [11, 11.5, 12, 12.5]
reference: exact
batch: 250
stop: {errors: 300, blocks: 3000}
cases:
  Detectors:
    compare:
      exact: {detector: exact}
      eqnet: {detector: eqnet}
      oampnet2: {detector: oampnet2, snr_db: {start: 12, stop: 15}}
      maxlog: {detector: maxlog}
      lmmse: {detector: lmmse, snr_db: {start: 12, stop: 14, step: 0.5}}
      hard-sic: {detector: hard-sic, snr_db: {start: 14, stop: 18}}
      hard-zf-sic: {detector: hard-zf-sic, snr_db: {start: 15, stop: 20}}
  Quantizers:
    compare:
      exact: {detector: exact}
      eqnet, 3 bits: {detector: exact, quantizer: eqnet}
      eqnet detector, 3 bits: {detector: eqnet, quantizer: eqnet}
      max-mi, 3 bits: {detector: exact, quantizer: max-mi}
      uniform, 3 bits: {detector: exact, quantizer: uniform}
