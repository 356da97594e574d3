# Quantizer only.
format: 1
kind: eqnet
name: eqnet-1x1-64qam
seed: 1
streams: 1
modulation: 64qam
bits_per_llr: 3
teacher: exact
uses: 400000
data:
  - {channel: rayleigh, share: 0.8}
  - {channel: rayleigh, share: 0.2, margin_db: [-12, 16]}
quantizer:
  latent_bits: [7, 7, 4]
  encoder: [36, 24, 24]
  decoder: [24, 24, 24]
  schedule: {steps: 8000, optimizer: soap, learning_rate: 0.03}
  tuning: {steps: 1500, optimizer: soap, learning_rate: 0.002}
estimator: null
