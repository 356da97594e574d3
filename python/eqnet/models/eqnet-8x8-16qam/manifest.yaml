format: 1
name: eqnet-8x8-16qam
kind: eqnet
link:
  streams: 8
  modulation: "16qam"
snr_db: [0.4, 28.4]
details: {rows: 1, latents: 3, bits_per_llr: 3.0, estimator: null, iterations: 1, receivers: 8}
seed: 1
training_seconds: 45.0
recipe:
  format: 1
  kind: eqnet
  name: eqnet-8x8-16qam
  seed: 1
  streams: 8
  modulation: "16qam"
  bits_per_llr: 3.0
  teacher: mmse-sic
  uses: 80000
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
    encoder: [24, 24, 18]
    decoder: [18, 18, 18]
    loss: cross-entropy
    adaptive_weights: false
    noise: null
    schedule: {steps: 7000, seconds: null, batch: 1024, learning_rate: 0.03, optimizer: soap}
    tuning: {steps: 1500, seconds: null, batch: 1024, learning_rate: 0.002, optimizer: soap}
  estimator: null
checksums: {codebooks.npz: sha256-8b84f3eba93b16471e6f99ae634937f564d3ae958268e5b5603ade55de2ae435, encoder.onnx: sha256-9ab1be37e1ea70aeb53c386a762efda03835239303ac155e2339c680a3311380,
  decoder.onnx: sha256-0ce08376e578364f86b32bd7d217d0e21c97b53939586f1a52cc19ef65d44b2a}
fingerprint: sha256-cc5c974fe73541f9
