# Quantizer only.
format: 1
kind: eqnet
name: eqnet-1x1-256qam-1.875bit
seed: 1
streams: 1
modulation: 256qam
bits_per_llr: 1.875
teacher: exact
uses: 400000
data:
  - {channel: rayleigh, share: 0.8}
  - {channel: rayleigh, share: 0.2, margin_db: [-12, 16]}
quantizer:
  latent_bits: [6, 6, 3]
  encoder: [48, 48, 36]
  decoder: [36, 48, 48]
  schedule: {steps: 12000, optimizer: soap, learning_rate: 0.03}
  tuning: {steps: 1500, optimizer: soap, learning_rate: 0.002}
estimator: null
