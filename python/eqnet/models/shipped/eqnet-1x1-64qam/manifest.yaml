format: 1
name: eqnet-1x1-64qam
kind: eqnet
link:
  streams: 1
  modulation: "64qam"
snr_db: [2.3, 30.3]
details: {rows: 1, latents: 3, bits_per_llr: 3.0, estimator: null, iterations: 1, receivers: 1}
seed: 1
training_seconds: 74.5
recipe:
  format: 1
  kind: eqnet
  name: eqnet-1x1-64qam
  seed: 1
  streams: 1
  modulation: "64qam"
  bits_per_llr: 3.0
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
    encoder: [36, 24, 24]
    decoder: [24, 24, 24]
    loss: cross-entropy
    adaptive_weights: false
    noise: null
    schedule: {steps: 8000, seconds: null, batch: 1024, learning_rate: 0.03, optimizer: soap}
    tuning: {steps: 1500, seconds: null, batch: 1024, learning_rate: 0.002, optimizer: soap}
  estimator: null
checksums: {codebooks.npz: sha256-c70112637eb7c9d1b3dc59cdaa03dd36d0cbd9ac42ef7d1a35171bc957843a39, encoder.onnx: sha256-f96f8da639665af69b0235544495d78eebc9ea9939d7ffa93ef34ac1efed1185,
  decoder.onnx: sha256-9d1d1b956e090607cb7ed4681df1d24cc2d2e12ad543059bfe2ef6970037a927}
fingerprint: sha256-236c708e7172caef
