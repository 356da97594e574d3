# Quantizer only. It also serves 32, 48 and 64 streams, tile by tile.
format: 1
kind: eqnet
name: eqnet-16x16-16qam
seed: 1
streams: 16
modulation: 16qam
bits_per_llr: 3
teacher: mmse-sic
uses: 40000
data:
  - {channel: rayleigh, share: 0.8}
  - {channel: rayleigh, share: 0.2, margin_db: [-12, 16]}
quantizer:
  latent_bits: [5, 5, 2]
  encoder: [24, 24, 18]
  decoder: [18, 18, 18]
  schedule: {steps: 7000, optimizer: soap, learning_rate: 0.03}
  tuning: {steps: 1500, optimizer: soap, learning_rate: 0.002}
estimator: null
