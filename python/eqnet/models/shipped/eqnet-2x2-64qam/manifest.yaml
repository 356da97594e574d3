format: 1
name: eqnet-2x2-64qam
kind: eqnet
link:
  streams: 2
  modulation: "64qam"
snr_db: [4.5, 32.5]
details: {rows: 1, latents: 3, bits_per_llr: 3.0, estimator: features, iterations: 2, receivers: 2}
seed: 1
training_seconds: 116.3
recipe:
  format: 1
  kind: eqnet
  name: eqnet-2x2-64qam
  seed: 1
  streams: 2
  modulation: "64qam"
  bits_per_llr: 3.0
  teacher: exact
  uses: 400000
  data:
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.6
    receivers: null
    snr_db: null
    margin_db: [-3.0, 3.0]
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.2
    receivers: null
    snr_db: null
    margin_db: [-12.0, 16.0]
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.7, rx_correlation: 0.7, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.1
    receivers: null
    snr_db: null
    margin_db: [-4.0, 8.0]
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.95, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.04
    receivers: null
    snr_db: null
    margin_db: [-8.0, 4.0]
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.06
    receivers: 3
    snr_db: null
    margin_db: [-4.0, 8.0]
  start_from: null
  quantizer:
    design: shared
    rows: 1
    latents: null
    latent_bits: [7, 7, 4]
    encoder: [36, 24, 24]
    decoder: [24, 24, 24]
    loss: cross-entropy
    adaptive_weights: false
    noise: null
    schedule: {steps: 20000, seconds: null, batch: 1024, learning_rate: 0.03, optimizer: soap}
    tuning: {steps: 1500, seconds: null, batch: 1024, learning_rate: 0.002, optimizer: soap}
  estimator:
    design: features
    hidden: [24, 18]
    blocks: 1
    iterations: 2
    latent_share: 0.3
    single_stage: false
    schedule: {steps: 6000, seconds: null, batch: 1024, learning_rate: 0.02, optimizer: soap}
checksums: {codebooks.npz: sha256-ff6e5fb8d80390aea58502d04e6e5c4c63b78b4dd7dc1607822b908ea2c3a726, estimator.onnx: sha256-a80cdc7acfcb103a2012665d636453796431ae7322571115128205b001d2f5c4,
  encoder.onnx: sha256-3832d28230b826c9bb37f4774f825db5001488bf8431f7b63eb7527b8d43496b, decoder.onnx: sha256-de8bb2936ed276fa48792fd18bf917c904e165a5dc82e679374b591e58eaaeaa}
fingerprint: sha256-1d2a6c06b7e2757e
