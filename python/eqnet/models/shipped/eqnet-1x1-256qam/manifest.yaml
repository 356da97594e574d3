format: 1
name: eqnet-1x1-256qam
kind: eqnet
link:
  streams: 1
  modulation: "256qam"
snr_db: [6.7, 34.7]
details: {rows: 1, latents: 3, bits_per_llr: 2.25, estimator: null, iterations: 1, receivers: 1}
seed: 1
training_seconds: 107.4
recipe:
  format: 1
  kind: eqnet
  name: eqnet-1x1-256qam
  seed: 1
  streams: 1
  modulation: "256qam"
  bits_per_llr: 2.25
  teacher: exact
  uses: 400000
  data:
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.8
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
  start_from: null
  quantizer:
    design: shared
    rows: 1
    latents: null
    latent_bits: [7, 7, 4]
    encoder: [48, 48, 36]
    decoder: [36, 48, 48]
    loss: cross-entropy
    adaptive_weights: false
    noise: null
    schedule: {steps: 12000, seconds: null, batch: 1024, learning_rate: 0.03, optimizer: soap}
    tuning: {steps: 1500, seconds: null, batch: 1024, learning_rate: 0.002, optimizer: soap}
  estimator: null
checksums: {codebooks.npz: sha256-2a01166c804b0c56eb7795ed4bef35ed3952436628255fcf25c3044f1ac72129, encoder.onnx: sha256-b20d49d343c9f218a2cb64fb97ce6b59f450d567a7ac7a9d54d557dff208482c,
  decoder.onnx: sha256-585680961523035decc98486d4cc169efff2ff43bf6429876604ad80b5f8fdb8}
fingerprint: sha256-66d7c65ce4614945
