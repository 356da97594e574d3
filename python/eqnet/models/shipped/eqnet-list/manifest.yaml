format: 1
name: eqnet-list
kind: estimator
link: {}
snr_db: [-13.3, 94.6]
details:
  lists: [2, 8, 24, 64]
  doubts: [0.005, 0.01, 0.015]
  rounds: 2
seed: 1
training_seconds: 23.8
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
    doubts: [0.005, 0.01, 0.015]
    rounds: 2
  hidden: [6, 6]
  schedule: {steps: 6000, seconds: null, batch: 4096, learning_rate: 0.02, optimizer: soap}
checksums: {estimator.onnx: sha256-c7dea3fbfa1fd36beadb2698d00599518f08e484200dcfaef6cb0f37fa1d3cda}
fingerprint: sha256-a99f0de677897589
