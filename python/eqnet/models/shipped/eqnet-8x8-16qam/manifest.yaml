format: 1
name: eqnet-8x8-16qam
kind: eqnet
link:
  streams: 8
  modulation: "16qam"
snr_db: [0.4, 28.4]
details: {rows: 1, latents: 3, bits_per_llr: 3.0, estimator: null, iterations: 1, receivers: 8}
seed: 1
training_seconds: 96.0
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
    share: 0.97
    receivers: null
    snr_db: null
    margin_db: [0.0, 2.5]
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
checksums: {codebooks.npz: sha256-d28b243434178a0def6777a74ff136e2daa627e918122c677d65a7507fe107e7, encoder.onnx: sha256-38494ada77c9ce81753e5afafb083cb593ca65c17e126f4c5ef651b196785f9a,
  decoder.onnx: sha256-f0b1249b87debb8e72205e2cf2db30c3de71736e9be347e873dab57a13ab9489}
fingerprint: sha256-b1de60a02ab26f1a
