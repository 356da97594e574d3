title: Quantizers at 3 bits an LLR for large arrays, 16-QAM on Rayleigh fading
modulation: 16qam
reference: unquantized
search: true
snr_db: {start: 11, stop: 30, step: 0.5}
stop: {errors: 6000, blocks: 6000}
compare:
  unquantized: {detector: mmse-sic}
  vector: {detector: mmse-sic, quantizer: vector}
  eqnet: {detector: mmse-sic, quantizer: eqnet}
  max-mi: {detector: mmse-sic, quantizer: max-mi}
cases:
  8×8, MMSE-SIC: {streams: 8}
  16×16, MMSE-SIC: {streams: 16}
  32×32, LMMSE:
    streams: 32
    compare: &linear
      unquantized: {detector: lmmse}
      vector: {detector: lmmse, quantizer: vector}
      eqnet: {detector: lmmse, quantizer: eqnet}
      max-mi: {detector: lmmse, quantizer: max-mi}
  64×64, LMMSE: {streams: 64, compare: *linear}
  8×8, hard SIC:
    streams: 8
    stop: {errors: 2000, blocks: 2000}
    compare:
      unquantized: {detector: hard-sic}
      vector: {detector: hard-sic, quantizer: vector}
      eqnet: {detector: hard-sic, quantizer: eqnet}
      max-mi: {detector: hard-sic, quantizer: max-mi}
  8×8, detectors:
    streams: 8
    reference: ep
    stop: {errors: 200, blocks: 5000}
    compare:
      ep: {detector: ep}
      mmse-sic: {detector: mmse-sic}
      lmmse: {detector: lmmse}
