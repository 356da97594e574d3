format: 1
name: eqnet-4x4-16qam
kind: eqnet
link:
  streams: 4
  modulation: "16qam"
snr_db: [-0.2, 27.8]
details: {rows: 1, latents: 3, bits_per_llr: 3.0, estimator: features, iterations: 3, receivers: 4}
seed: 1
training_seconds: 138.8
recipe:
  format: 1
  kind: eqnet
  name: eqnet-4x4-16qam
  seed: 1
  streams: 4
  modulation: "16qam"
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
    receivers: 5
    snr_db: null
    margin_db: [-4.0, 8.0]
  start_from: null
  quantizer:
    design: shared
    rows: 1
    latents: null
    latent_bits: [5, 5, 2]
    encoder: [48, 36, 36]
    decoder: [36, 36, 36]
    loss: cross-entropy
    adaptive_weights: false
    noise: null
    schedule: {steps: 16000, seconds: null, batch: 1024, learning_rate: 0.03, optimizer: soap}
    tuning: {steps: 1500, seconds: null, batch: 1024, learning_rate: 0.002, optimizer: soap}
  estimator:
    design: features
    hidden: [48, 36]
    blocks: 1
    iterations: 3
    latent_share: 0.3
    single_stage: false
    schedule: {steps: 6000, seconds: null, batch: 1024, learning_rate: 0.02, optimizer: soap}
checksums: {codebooks.npz: sha256-cd7591241ed71c2e131b20b62ebaeb269ad9cde8efb02a59364252fd5bae444e, estimator.onnx: sha256-0eb461f7aa4825dbcbe4606cb3bf88a07f954a0f89faa70c721d86cd704d76db,
  encoder.onnx: sha256-3219f3365861f8625e44d76277856bc7c3cd71132827f6321cdc7a0b0909c94d, decoder.onnx: sha256-efd6d29008743ca2880ad6ad3e6954bbbff05b58b6ad93f7822c2dbafc3ccbd1}
fingerprint: sha256-542ddc6be732b95b
