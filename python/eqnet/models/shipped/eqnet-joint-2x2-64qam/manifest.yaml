format: 1
name: eqnet-joint-2x2-64qam
kind: eqnet
link:
  streams: 2
  modulation: "64qam"
snr_db: [4.5, 33.0]
details: {rows: 2, latents: 6, bits_per_llr: 2.0, estimator: null, iterations: 1, receivers: 2}
seed: 1
training_seconds: 42.8
recipe:
  format: 1
  kind: eqnet
  name: eqnet-joint-2x2-64qam
  seed: 1
  streams: 2
  modulation: "64qam"
  bits_per_llr: 2.0
  teacher: null
  uses: 1000000
  data:
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.6
    receivers: null
    snr_db: null
    margin_db: [-2.0, 3.0]
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.1
    receivers: null
    snr_db: null
    margin_db: [-12.0, 16.0]
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.3, rx_correlation: 0.3, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.1
    receivers: null
    snr_db: null
    margin_db: [-2.0, 9.0]
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.6, rx_correlation: 0.6, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.1
    receivers: null
    snr_db: null
    margin_db: [-2.0, 9.0]
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.8, rx_correlation: 0.8, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.1
    receivers: null
    snr_db: null
    margin_db: [-2.0, 9.0]
  start_from: null
  quantizer:
    design: shared
    rows: 2
    latents: null
    latent_bits: [5, 5, 2, 5, 5, 2]
    encoder: [72, 48, 48]
    decoder: [48, 48, 48]
    loss: cross-entropy
    adaptive_weights: false
    noise: null
    warm_up: {steps: 12000, seconds: null, batch: 512, learning_rate: 0.015, optimizer: soap}
    schedule: {steps: 0, seconds: null, batch: 1024, learning_rate: 0.005, optimizer: adam}
    tuning: {steps: 2000, seconds: null, batch: 1024, learning_rate: 0.002, optimizer: soap}
  estimator: null
checksums: {codebooks.npz: sha256-cdaf3a4af7dfe5a1fb832ade5d031610082a6985eee6690496b531c8670449db, encoder.onnx: sha256-bbb6738827831b5a136ca24fe2085b6154341316a7e1864946980a1970301527,
  decoder.onnx: sha256-53f8de03b58a1404182c8ee78e738c2641ce458f453ab5eeda768953c80437bd}
fingerprint: sha256-f3c8429a049a0e42
