# As in the EQ-Net paper's Fig. 4. A receiver should count the error as noise: two streams times its
# variance. A blind one ignores it.
title: 2×2 64-QAM with an error in each entry of the channel estimate
search: true
snr_db: {start: 14, stop: 32}
reference: exact
batch: 200
stop: {errors: 4000, blocks: 4000}
compare: &blind
  exact, blind: {detector: exact}
  eqnet, blind: {detector: eqnet, reference: "exact, blind"}
cases:
  No error:
    compare:
      exact: {detector: exact}
      eqnet: {detector: eqnet}
      eqnet-paper: {detector: eqnet-paper}
  Variance 0.003:
    channel: {name: rayleigh, estimate_error: 0.003}
    compare:
      <<: *blind
      exact: {detector: exact, added_noise_var: 0.006}
      eqnet: {detector: eqnet, added_noise_var: 0.006}
      eqnet-paper: {detector: eqnet-paper, added_noise_var: 0.006}
  Variance 0.01:
    channel: {name: rayleigh, estimate_error: 0.01}
    compare:
      <<: *blind
      exact: {detector: exact, added_noise_var: 0.02}
      eqnet: {detector: eqnet, added_noise_var: 0.02}
      eqnet-paper: {detector: eqnet-paper, added_noise_var: 0.02}
  Variance 0.015:
    channel: {name: rayleigh, estimate_error: 0.015}
    compare:
      <<: *blind
      exact: {detector: exact, added_noise_var: 0.03}
      eqnet: {detector: eqnet, added_noise_var: 0.03}
      eqnet-paper: {detector: eqnet-paper, added_noise_var: 0.03}
