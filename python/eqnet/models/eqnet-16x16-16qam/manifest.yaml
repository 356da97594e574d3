format: 1
name: eqnet-16x16-16qam
kind: eqnet
link:
  streams: 16
  modulation: "16qam"
snr_db: [0.7, 28.7]
details: {rows: 1, latents: 3, bits_per_llr: 3.0, estimator: null, iterations: 1, receivers: 16}
seed: 1
training_seconds: 32.3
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
checksums: {codebooks.npz: sha256-194751ead2f3dc9b4a0d710ee25499f8122a5d6b4b108f900702b127f26ed681, encoder.onnx: sha256-9d3d28a5d102bf98889aace1450b4ed587a61334329761e70c953756b35c2400,
  decoder.onnx: sha256-520d7c5963cc95e19fcd3ba5a6b676b16d6d17c73593ee31191656b15fa084f7}
fingerprint: sha256-1ef618aa93801185
