title: Going round with the decoder, on Rayleigh fading with the (648, 324) code
reference: exact, 1 pass
stop: {errors: 500, blocks: 10000}
compare:
  exact, 1 pass: {detector: exact}
  auto, 1 pass: {}
  auto, 2 passes: {passes: 2}
  auto, 4 passes: {passes: 4}
  auto, 8 passes: {passes: 8}
  exact, 4 passes: {detector: exact, passes: 4}
  ep-pairs, 4 passes: {detector: ep-pairs, passes: 4}
  lmmse, 4 passes: {detector: lmmse, passes: 4}
cases:
  2×2 64-QAM:
    snr_db: {start: 15, stop: 17, step: 0.5}
  4×4 16-QAM:
    streams: 4
    modulation: 16qam
    snr_db: {start: 10, stop: 12.5, step: 0.5}
