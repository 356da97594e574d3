title: 2×2 16-QAM and 256-QAM on Rayleigh fading, with the (648, 324) code
reference: exact
stop: {errors: 1000, blocks: 20000}
compare:
  exact: {detector: exact}
  eqnet: {detector: eqnet}
  ep: {detector: ep}
  ep-pairs: {detector: ep-pairs}
  lmmse: {detector: lmmse}
  vector, 3 bits: {detector: exact, quantizer: vector}
  eqnet, 3 bits: {detector: exact, quantizer: eqnet}
  eqnet detector, 3 bits: {detector: eqnet, quantizer: eqnet}
  max-mi, 3 bits: {detector: exact, quantizer: max-mi}
cases:
  16-QAM: {modulation: 16qam, snr_db: {start: 10.5, stop: 12, step: 0.5}}
  256-QAM: {modulation: 256qam, snr_db: {start: 20.5, stop: 22, step: 0.5}}
