# A receiver should count the error as noise: two streams times its variance. A blind one ignores it.
title: 2×2 64-QAM with an error in each entry of the channel estimate
stop: {errors: 1000, blocks: 20000}
cases:
  No error:
    snr_db: {start: 15.5, stop: 17, step: 0.5}
    compare:
      exact: {detector: exact}
      eqnet: {detector: eqnet, reference: exact}
  Variance 0.003:
    channel: {name: rayleigh, estimate_error: 0.003}
    snr_db: [16.5, 17, 17.5]
    compare:
      exact: {detector: exact, added_noise_var: 0.006}
      eqnet: {detector: eqnet, added_noise_var: 0.006, reference: exact}
      exact, blind: {detector: exact, snr_db: [16.5, 17, 17.5]}
      eqnet, blind: {detector: eqnet, snr_db: [16.5, 17, 17.5], reference: "exact, blind"}
  Variance 0.01:
    channel: {name: rayleigh, estimate_error: 0.01}
    snr_db: [18, 18.5, 19]
    compare:
      exact: {detector: exact, added_noise_var: 0.02}
      eqnet: {detector: eqnet, added_noise_var: 0.02, reference: exact}
      ep-pairs: {detector: ep-pairs, added_noise_var: 0.02, reference: exact}
      exact, blind: {detector: exact, snr_db: [19, 19.5, 20]}
      eqnet, blind: {detector: eqnet, snr_db: [19, 19.5, 20], reference: "exact, blind"}
  Variance 0.015:
    channel: {name: rayleigh, estimate_error: 0.015}
    snr_db: [19, 20, 21]
    compare:
      exact: {detector: exact, added_noise_var: 0.03}
      eqnet: {detector: eqnet, added_noise_var: 0.03, reference: exact}
      exact, blind: {detector: exact, snr_db: [23, 24, 25]}
      eqnet, blind: {detector: eqnet, snr_db: [23, 24, 25], reference: "exact, blind"}
      network alone, blind:
        {detector: eqnet, options: {average: false}, snr_db: [23, 24, 25], reference: "exact, blind"}
