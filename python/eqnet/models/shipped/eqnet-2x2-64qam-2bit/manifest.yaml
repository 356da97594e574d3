format: 1
name: eqnet-2x2-64qam-2bit
kind: eqnet
link:
  streams: 2
  modulation: "64qam"
snr_db: [4.5, 32.5]
details: {rows: 1, latents: 3, bits_per_llr: 2.0, estimator: null, iterations: 1, receivers: 2}
seed: 1
training_seconds: 84.6
recipe:
  format: 1
  kind: eqnet
  name: eqnet-2x2-64qam-2bit
  seed: 1
  streams: 2
  modulation: "64qam"
  bits_per_llr: 2.0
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
    latent_bits: [5, 5, 2]
    encoder: [36, 24, 24]
    decoder: [24, 24, 24]
    loss: cross-entropy
    adaptive_weights: false
    noise: null
    schedule: {steps: 16000, seconds: null, batch: 1024, learning_rate: 0.03, optimizer: soap}
    tuning: {steps: 1500, seconds: null, batch: 1024, learning_rate: 0.002, optimizer: soap}
  estimator: null
checksums: {codebooks.npz: sha256-58c88516b09da0108b6a2a40cf3cf7c00359e22826c438c8abb33ba9f903754f, encoder.onnx: sha256-906e8930a67c9c72a55f9195761b7b33ef2f3bff431c0e63f9948e21a0873e26,
  decoder.onnx: sha256-fa456d0db751ad41fc7a3d8d83f9392ab74d340a612ad82565536c8dd635902e}
fingerprint: sha256-549d8c67523166b0
