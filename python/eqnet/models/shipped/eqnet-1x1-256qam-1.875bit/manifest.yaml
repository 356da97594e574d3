format: 1
name: eqnet-1x1-256qam-1.875bit
kind: eqnet
link:
  streams: 1
  modulation: "256qam"
snr_db: [6.7, 34.7]
details: {rows: 1, latents: 3, bits_per_llr: 1.875, estimator: null, iterations: 1, receivers: 1}
seed: 1
training_seconds: 92.6
recipe:
  format: 1
  kind: eqnet
  name: eqnet-1x1-256qam-1.875bit
  seed: 1
  streams: 1
  modulation: "256qam"
  bits_per_llr: 1.875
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
    latent_bits: [6, 6, 3]
    encoder: [48, 48, 36]
    decoder: [36, 48, 48]
    loss: cross-entropy
    adaptive_weights: false
    noise: null
    schedule: {steps: 12000, seconds: null, batch: 1024, learning_rate: 0.03, optimizer: soap}
    tuning: {steps: 1500, seconds: null, batch: 1024, learning_rate: 0.002, optimizer: soap}
  estimator: null
checksums: {codebooks.npz: sha256-9c0f0ccccbdca46e1a637c28a7b9467255525ba17fe706b819da28585658c5b6, encoder.onnx: sha256-84a71dc991cbf106570250970ab94ade0f712605b4a3e1effa554d44d5d27526,
  decoder.onnx: sha256-e66928a9db91bfefdeaa150c72f701f5b8ed8abb5b64e7047fd4d19307522f68}
fingerprint: sha256-9dd24bf4ab063116
