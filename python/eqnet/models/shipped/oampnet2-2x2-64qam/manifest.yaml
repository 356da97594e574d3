format: 1
name: oampnet2-2x2-64qam
kind: oampnet2
link:
  streams: 2
  modulation: "64qam"
snr_db: [6.8, 35.7]
details:
  layers:
  - [1.21703, 0.77526, 1.31688, -0.30045]
  - [1.67454, 1.22145, 0.69179, 0.17098]
  - [1.86683, 0.81257, 1.14142, 0.07599]
  - [1.37726, 1.12963, 0.94632, -0.03036]
  - [1.6885, 1.49257, 0.91692, -0.01512]
  - [1.33744, 1.74549, 0.73795, -0.20866]
  - [1.10584, 1.32728, 0.90628, -0.16352]
  - [0.60088, 1.44475, 1.0, 0.0]
seed: 1
training_seconds: 26.8
recipe:
  format: 1
  kind: oampnet2
  name: oampnet2-2x2-64qam
  seed: 1
  streams: 2
  modulation: "64qam"
  channels:
  - {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null, polarization: single,
    tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52, subcarrier_spacing: 312500.0,
    symbols: null, axes: null, variable: null, shuffle: true}
  - {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null, polarization: single,
    tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52, subcarrier_spacing: 312500.0,
    symbols: null, axes: null, variable: null, shuffle: true}
  - {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null, polarization: single,
    tx_correlation: 0.3, rx_correlation: 0.3, estimate_error: 0.0, subcarriers: 52, subcarrier_spacing: 312500.0,
    symbols: null, axes: null, variable: null, shuffle: true}
  - {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null, polarization: single,
    tx_correlation: 0.65, rx_correlation: 0.65, estimate_error: 0.0, subcarriers: 52, subcarrier_spacing: 312500.0,
    symbols: null, axes: null, variable: null, shuffle: true}
  uses: 100000
  layers: 8
  schedule: {steps: 1500, seconds: null, batch: 512, learning_rate: 0.02, optimizer: adam}
checksums: {}
fingerprint: sha256-7c2319e58a4699cb
