format: 1
name: oampnet2-4x4-16qam
kind: oampnet2
link:
  streams: 4
  modulation: "16qam"
snr_db: [3.1, 28.8]
details:
  layers:
  - [1.19947, 0.85728, 1.11025, 0.04886]
  - [1.09891, 1.21044, 1.0617, 0.06207]
  - [1.46101, 1.2629, 0.90976, 0.0541]
  - [1.26447, 1.42753, 0.88838, 0.06281]
  - [1.47349, 1.55512, 1.07207, 0.10399]
  - [1.49965, 1.83631, 0.85069, 0.02295]
  - [1.07455, 1.35068, 1.28849, 0.08695]
  - [0.55073, 1.55555, 1.0, 0.0]
seed: 1
training_seconds: 34.7
recipe:
  format: 1
  kind: oampnet2
  name: oampnet2-4x4-16qam
  seed: 1
  streams: 4
  modulation: "16qam"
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
fingerprint: sha256-0d1d282f935c94f9
