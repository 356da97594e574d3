format: 1
name: paper-siso
kind: eqnet
link:
  streams: 1
  modulation: "256qam"
snr_db: [6.0, 32.0]
details: {rows: 1, latents: 3, bits_per_llr: 1.875, estimator: null, iterations: 1, receivers: 1}
seed: 1
training_seconds: 270.1
recipe:
  format: 1
  kind: eqnet
  name: paper-siso
  seed: 1
  streams: 1
  modulation: "256qam"
  bits_per_llr: 1.875
  teacher: null
  uses: 1500000
  data:
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.85
    receivers: null
    snr_db: [16.0, 20.0]
    margin_db: [-3.0, 3.0]
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.15
    receivers: null
    snr_db: [6.0, 32.0]
    margin_db: [-3.0, 3.0]
  start_from: null
  quantizer:
    design: branched
    rows: 1
    latents: null
    latent_bits: null
    encoder: [32, 32, 32]
    decoder: [32, 32, 32]
    loss: weighted-mse
    adaptive_weights: true
    noise: 0.001
    warm_up: {steps: 2000, seconds: 150.0, batch: 1024, learning_rate: 0.01, optimizer: soap}
    schedule: {steps: 2000, seconds: 90.0, batch: 8192, learning_rate: 0.0005, optimizer: soap}
    tuning: {steps: 2000, seconds: 30.0, batch: 8192, learning_rate: 0.0003, optimizer: soap}
  estimator: null
checksums: {codebooks.npz: sha256-a8a63da81a682b3b0da24d6d4e2d6cb315bd7841869733c2c5eb7616eccb1896, encoder.onnx: sha256-f2b0df256404be3a961bdfc442f7bbe8f4f63bec7c9f2e0d52366fddb3b04fe8,
  decoder.onnx: sha256-47cd0b57259f1f9659bd9be0a3bb2897aea94bf8c3ba5e1db3143cfa09159426}
fingerprint: sha256-95163f1628980b19
