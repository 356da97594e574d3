format: 1
name: eqnet-2x2-qpsk
kind: eqnet
link: {streams: 2, modulation: qpsk}
snr_db: [-7.4, 20.6]
details: {rows: 1, latents: 2, bits_per_llr: 3.0, estimator: null, iterations: 1, receivers: 2}
seed: 1
training_seconds: 11.8
recipe:
  format: 1
  kind: eqnet
  name: eqnet-2x2-qpsk
  seed: 1
  streams: 2
  modulation: qpsk
  bits_per_llr: 3.0
  teacher: null
  uses: 150000
  data:
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.75
    receivers: null
    snr_db: null
    margin_db: [-3.0, 3.0]
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.25
    receivers: null
    snr_db: null
    margin_db: [-12.0, 16.0]
  start_from: null
  quantizer:
    design: shared
    rows: 1
    latents: 2
    latent_bits: null
    encoder: [18, 12]
    decoder: [12, 18]
    loss: cross-entropy
    adaptive_weights: false
    noise: null
    schedule: {steps: 3000, seconds: null, batch: 1024, learning_rate: 0.02, optimizer: soap}
    tuning: {steps: 500, seconds: null, batch: 1024, learning_rate: 0.005, optimizer: soap}
  estimator: null
checksums: {codebooks.npz: sha256-331ccf5b2314fb758d2f9c1683819ddb61dde1090d3a4715396f5b228bb14f7f, encoder.onnx: sha256-ecf1f96338dda1319628ca5a96c4b3fbc45bef156c82058a9b89b0c3504b41ab,
  decoder.onnx: sha256-c9e62b96797646e94ccd0d9e6ec024212d77d20267beb7c1d0603ee39e877e48}
fingerprint: sha256-a7ef35ff11b70401
