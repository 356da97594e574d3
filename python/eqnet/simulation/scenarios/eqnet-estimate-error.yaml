title: 2×2 64-QAM with an error of the given variance in each entry of the channel estimate
stop: {errors: 1000, blocks: 20000}
compare:
  exact: {detector: exact}
  eqnet: {detector: eqnet}
reference: exact
cases:
  No error: {snr_db: {start: 15.5, stop: 17, step: 0.5}}
  Variance 0.003:
    {channel: {name: rayleigh, estimate_error: 0.003}, snr_db: {start: 16, stop: 17.5, step: 0.5}}
  Variance 0.01:
    {channel: {name: rayleigh, estimate_error: 0.01}, snr_db: {start: 18, stop: 20, step: 0.5}}
  Variance 0.015:
    {channel: {name: rayleigh, estimate_error: 0.015}, snr_db: {start: 19, stop: 24}}
