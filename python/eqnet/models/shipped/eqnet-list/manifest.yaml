format: 1
name: eqnet-list
kind: estimator
link: {}
snr_db: [-18.4, 84.7]
details:
  lists: [2, 8, 24, 64]
  doubts: [0.0045, 0.008, 0.008]
  rounds: 2
seed: 1
training_seconds: 25.0
recipe:
  format: 1
  kind: estimator
  name: eqnet-list
  seed: 1
  links:
  - streams: 2
    modulation: "16qam"
    uses: 5000
    teacher_list: null
  - streams: 2
    modulation: "64qam"
    uses: 40000
    teacher_list: null
  - streams: 2
    modulation: "256qam"
    uses: 15000
    teacher_list: null
  - streams: 3
    modulation: "16qam"
    uses: 10000
    teacher_list: null
  - streams: 3
    modulation: "64qam"
    uses: 15000
    teacher_list: null
  - {streams: 4, modulation: qpsk, uses: 10000, teacher_list: null}
  - streams: 4
    modulation: "16qam"
    uses: 50000
    teacher_list: null
  - streams: 4
    modulation: "64qam"
    uses: 12000
    teacher_list: 1024
  - streams: 4
    modulation: "256qam"
    uses: 8000
    teacher_list: 2048
  channels:
  - {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null, polarization: single,
    tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52, subcarrier_spacing: 312500.0,
    symbols: null, axes: null, variable: null, shuffle: true}
  - {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null, polarization: single,
    tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52, subcarrier_spacing: 312500.0,
    symbols: null, axes: null, variable: null, shuffle: true}
  - {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null, polarization: single,
    tx_correlation: 0.3, rx_correlation: 0.3, estimate_error: 0.003, subcarriers: 52, subcarrier_spacing: 312500.0,
    symbols: null, axes: null, variable: null, shuffle: true}
  - {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null, polarization: single,
    tx_correlation: 0.65, rx_correlation: 0.65, estimate_error: 0.0, subcarriers: 52, subcarrier_spacing: 312500.0,
    symbols: null, axes: null, variable: null, shuffle: true}
  - {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null, polarization: single,
    tx_correlation: 0.85, rx_correlation: 0.85, estimate_error: 0.0, subcarriers: 52, subcarrier_spacing: 312500.0,
    symbols: null, axes: null, variable: null, shuffle: true}
  effort:
    lists: [2, 8, 24, 64]
    doubts: [0.0045, 0.008, 0.008]
    rounds: 2
  hidden: [6, 6]
  schedule: {steps: 8000, seconds: null, batch: 1024, learning_rate: 0.02, optimizer: soap}
checksums: {estimator.onnx: sha256-15db314a1a0ec7d2f52527f983438acfa2a182e76d6b04082b93a6578108266c}
fingerprint: sha256-d17d547334b7d57e
