format: 1
name: eqnet-paper-2x2-64qam
kind: eqnet
link:
  streams: 2
  modulation: "64qam"
snr_db: [10.0, 26.0]
details: {rows: 2, latents: 6, bits_per_llr: 3.0, estimator: raw, iterations: 2, receivers: 2}
seed: 1
training_seconds: 900.0
recipe:
  format: 1
  kind: eqnet
  name: eqnet-paper-2x2-64qam
  seed: 1
  streams: 2
  modulation: "64qam"
  bits_per_llr: 3.0
  teacher: null
  uses: 3000000
  data:
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.9
    receivers: null
    snr_db: [15.0, 22.0]
    margin_db: [-3.0, 3.0]
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.1
    receivers: null
    snr_db: [10.0, 26.0]
    margin_db: [-3.0, 3.0]
  start_from: paper-eqnet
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
    schedule: {steps: 0, seconds: null, batch: 1024, learning_rate: 0.005, optimizer: adam}
    tuning: {steps: 0, seconds: null, batch: 1024, learning_rate: 0.005, optimizer: adam}
  estimator:
    design: residual
    hidden: [96]
    blocks: 1
    activation: hardswish
    iterations: 2
    latent_share: 1.0
    single_stage: false
    schedule: {steps: 2000, seconds: 900.0, batch: 2048, learning_rate: 0.004, optimizer: soap}
checksums: {codebooks.npz: sha256-c9b2a5ee7323a884fe170313afd6bff0cd29eba6221c73f865509c6d1ceeb941, estimator.onnx: sha256-ff8d28390c27ffb9d0dd2b17853c8de9aff4e5bba54dccf5cfccd8620b6443e5,
  encoder.onnx: sha256-d535da81f330c2c6dfa6d177a4cb91ff57a752913718e51af889221584511d7f, decoder.onnx: sha256-3e1daf1adb4794441553183209315930d1b50d59c1a0ce36633050a7c07e98e8}
fingerprint: sha256-60ee822177f772a3
