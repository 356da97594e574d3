format: 1
name: eqnet-2x2-256qam
kind: eqnet
link:
  streams: 2
  modulation: "256qam"
snr_db: [9.3, 37.3]
details: {rows: 1, latents: 3, bits_per_llr: 3.0, estimator: features, iterations: 2, receivers: 2}
seed: 1
training_seconds: 174.4
recipe:
  format: 1
  kind: eqnet
  name: eqnet-2x2-256qam
  seed: 1
  streams: 2
  modulation: "256qam"
  bits_per_llr: 3.0
  teacher: exact
  uses: 300000
  data:
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.6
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
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.7, rx_correlation: 0.7, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.1
    receivers: null
    snr_db: null
    margin_db: [-4.0, 8.0]
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.95, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.04
    receivers: null
    snr_db: null
    margin_db: [-8.0, 4.0]
  - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
      polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
      subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
    share: 0.06
    receivers: 3
    snr_db: null
    margin_db: [-4.0, 8.0]
  start_from: null
  quantizer:
    design: shared
    rows: 1
    latents: null
    latent_bits: [9, 9, 6]
    encoder: [48, 48, 36]
    decoder: [36, 48, 48]
    loss: cross-entropy
    adaptive_weights: false
    noise: null
    schedule: {steps: 14000, seconds: null, batch: 1024, learning_rate: 0.03, optimizer: soap}
    tuning: {steps: 1500, seconds: null, batch: 1024, learning_rate: 0.002, optimizer: soap}
  estimator:
    design: features
    hidden: [48, 36]
    blocks: 1
    iterations: 2
    latent_share: 0.3
    single_stage: false
    schedule: {steps: 6000, seconds: null, batch: 1024, learning_rate: 0.02, optimizer: soap}
checksums: {codebooks.npz: sha256-021bf98d0dc70e83abf1cbc95138c31640992799d5a77fec72ca9636ab515400, estimator.onnx: sha256-ee9caa42c61219036d287276563c989b43bcbcfdb69fccdd4b11eda3e72c1c36,
  encoder.onnx: sha256-6513ef53b8b7352dc3a0beb13b991e5ba71672c2d07b76be462a9a2c06269386, decoder.onnx: sha256-7bbcb01c5cc282f6890ccba0a303b7a5d28f3b34946800594fbb889ccb8ce9d2}
fingerprint: sha256-f3f3490ff78f4baa
