format: 1
name: paper-eqnet
kind: eqnet
link:
  streams: 2
  modulation: "64qam"
snr_db: [6.0, 30.0]
details: {rows: 2, latents: 6, bits_per_llr: 3.0, estimator: null, iterations: 1, receivers: 2}
seed: 1
training_seconds: 540.3
recipe:
  format: 1
  kind: eqnet
  name: paper-eqnet
  seed: 1
  streams: 2
  modulation: "64qam"
  bits_per_llr: 3.0
  teacher: null
  uses: 1500000
  data:
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.85
    receivers: null
    snr_db: [14.0, 21.0]
    margin_db: [-3.0, 3.0]
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.15
    receivers: null
    snr_db: [6.0, 30.0]
    margin_db: [-3.0, 3.0]
  start_from: null
  quantizer:
    design: branched
    rows: 2
    latents: null
    latent_bits: null
    encoder: [48, 48, 48, 48, 48, 48]
    decoder: [48, 48, 48, 48, 48, 48]
    loss: weighted-mse
    adaptive_weights: false
    noise: 0.001
    warm_up: {steps: 2000, seconds: 360.0, batch: 512, learning_rate: 0.005, optimizer: soap}
    schedule: {steps: 2000, seconds: 180.0, batch: 4096, learning_rate: 0.0005, optimizer: soap}
    tuning: {steps: 0, seconds: null, batch: 1024, learning_rate: 0.005, optimizer: adam}
  estimator: null
checksums: {codebooks.npz: sha256-e966b6ef7dc2ebf168f93d76f9d2ec9dd5bd777f38e9d6ca80f4226baac14cb3, encoder.onnx: sha256-d535da81f330c2c6dfa6d177a4cb91ff57a752913718e51af889221584511d7f,
  decoder.onnx: sha256-3e1daf1adb4794441553183209315930d1b50d59c1a0ce36633050a7c07e98e8}
fingerprint: sha256-35bdf1ea5266249e
