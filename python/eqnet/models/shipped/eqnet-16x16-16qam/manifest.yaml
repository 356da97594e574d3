format: 1
name: eqnet-16x16-16qam
kind: eqnet
link:
  streams: 16
  modulation: "16qam"
snr_db: [0.7, 28.7]
details: {rows: 1, latents: 3, bits_per_llr: 3.0, estimator: null, iterations: 1, receivers: 16}
seed: 1
training_seconds: 76.0
recipe:
  format: 1
  kind: eqnet
  name: eqnet-16x16-16qam
  seed: 1
  streams: 16
  modulation: "16qam"
  bits_per_llr: 3.0
  teacher: mmse-sic
  uses: 40000
  data:
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.97
    receivers: null
    snr_db: null
    margin_db: [1.0, 3.0]
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.03
    receivers: null
    snr_db: null
    margin_db: [-12.0, 16.0]
  start_from: null
  quantizer:
    design: shared
    rows: 1
    latents: null
    latent_bits: [5, 5, 2]
    encoder: [48, 36, 24]
    decoder: [24, 30, 30]
    loss: cross-entropy
    adaptive_weights: false
    noise: null
    schedule: {steps: 18000, seconds: null, batch: 1024, learning_rate: 0.03, optimizer: soap}
    tuning: {steps: 1500, seconds: null, batch: 1024, learning_rate: 0.002, optimizer: soap}
  estimator: null
checksums: {codebooks.npz: sha256-8f2243069c30cd5271bb1b35ba6b95bad5be82b222cea2c7dea789e221bf2b38, encoder.onnx: sha256-a977e8dd08b419538acaddb9fea59748015b4a99df0a60ed4ce30935b91d282c,
  decoder.onnx: sha256-c908d04414ead1446fc2830ad98d5ce751e6d2be969a30efbbc1ac189ad3aacc}
fingerprint: sha256-f5aa940844bd4532
