# The curves come from an unpublished program that shares no code with this one. Each use fades by
# itself, a codeword is shuffled over its uses, and sum-product decodes it in 50 flooding iterations.
title: The exact and LMMSE links beside an independent simulation
reference: exact
stop: {errors: 300, blocks: 10000}
compare:
  exact: {detector: exact}
  exact, sum-product: {detector: exact, decoder: {method: sum-product}}
  lmmse: {detector: lmmse}
cases:
  2×2 64-QAM:
    snr_db: {start: 15.5, stop: 17.5, step: 0.5}
    curves:
      - label: exact
        source: independent simulation
        snr_db: [15.5, 16, 16.5, 17, 17.5]
        error_rate: [0.188, 0.0838, 0.029, 0.0084, 0.0022]
      - label: lmmse
        source: independent simulation
        snr_db: [15.5, 16, 16.5, 17, 17.5]
        error_rate: [0.302, 0.155, 0.0677, 0.0243, 0.0082]
  256-QAM, one stream:
    streams: 1
    modulation: 256qam
    snr_db: [17, 18, 18.5, 19]
    compare:
      exact: {detector: exact}
      exact, sum-product: {detector: exact, decoder: {method: sum-product}}
    curves:
      - label: exact
        source: independent simulation
        snr_db: [17, 18, 18.5, 19]
        error_rate: [0.313, 0.0631, 0.0213, 0.0069]
