title: Quantizers at 3 bits an LLR for large arrays, 16-QAM on Rayleigh fading
modulation: 16qam
reference: unquantized
stop: {errors: 1500, blocks: 40000}
compare:
  unquantized: {detector: mmse-sic}
  eqnet: {detector: mmse-sic, quantizer: eqnet}
  max-mi: {detector: mmse-sic, quantizer: max-mi}
cases:
  8×8, MMSE-SIC: {streams: 8, snr_db: {start: 13, stop: 14.5, step: 0.5}}
  16×16, MMSE-SIC: {streams: 16, snr_db: {start: 13.5, stop: 15, step: 0.5}}
  32×32, LMMSE:
    streams: 32
    snr_db: [14.8, 15.2, 15.6]
    compare: &linear
      unquantized: {detector: lmmse}
      eqnet: {detector: lmmse, quantizer: eqnet}
      max-mi: {detector: lmmse, quantizer: max-mi}
  64×64, LMMSE: {streams: 64, snr_db: [15.1, 15.5, 15.9], compare: *linear}
  8×8, detectors:
    streams: 8
    snr_db: {start: 11.5, stop: 14.5, step: 0.5}
    reference: ep
    stop: {errors: 200, blocks: 5000}
    compare:
      ep: {detector: ep}
      mmse-sic: {detector: mmse-sic}
      lmmse: {detector: lmmse}
