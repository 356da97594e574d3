format: 1
name: eqnet-2x2-16qam
kind: eqnet
link:
  streams: 2
  modulation: "16qam"
snr_db: [-0.7, 27.3]
details: {rows: 1, latents: 3, bits_per_llr: 3.0, estimator: features, iterations: 2, receivers: 2}
seed: 1
training_seconds: 88.6
recipe:
  format: 1
  kind: eqnet
  name: eqnet-2x2-16qam
  seed: 1
  streams: 2
  modulation: "16qam"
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
    latent_bits: [5, 5, 2]
    encoder: [24, 24, 18]
    decoder: [18, 18, 18]
    loss: cross-entropy
    adaptive_weights: false
    noise: null
    schedule: {steps: 12000, seconds: null, batch: 1024, learning_rate: 0.03, optimizer: soap}
    tuning: {steps: 1500, seconds: null, batch: 1024, learning_rate: 0.002, optimizer: soap}
  estimator:
    design: features
    hidden: [18, 18]
    blocks: 1
    iterations: 2
    latent_share: 0.3
    single_stage: false
    schedule: {steps: 6000, seconds: null, batch: 1024, learning_rate: 0.02, optimizer: soap}
checksums: {codebooks.npz: sha256-c166e7d830596c45aa7244fc02825fa316325a018027e3f89bf15e6c191db66d, estimator.onnx: sha256-feb1185d5f66b6a555982f2c47781a55388ce635c45dcadac36394d311ab0539,
  encoder.onnx: sha256-c46a8503a42cd37a20625b98f93f0fad3d93281581604aec7481f3f9ae7354aa, decoder.onnx: sha256-4a6adf447977c9db8436d2868304e3f2ebe051d74f33eb54e5921d3343c0bb8d}
fingerprint: sha256-996de5c9c229b20c
