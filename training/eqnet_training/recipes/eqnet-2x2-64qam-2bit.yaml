# Quantizer only. The third latent says how sure the bits are, and needs the fewest bits.
format: 1
kind: eqnet
name: eqnet-2x2-64qam-2bit
seed: 1
streams: 2
modulation: 64qam
bits_per_llr: 2
teacher: exact
uses: 400000
data:
  - {channel: rayleigh, share: 0.8}
  - {channel: rayleigh, share: 0.2, margin_db: [-12, 16]}
quantizer:
  latent_bits: [5, 5, 2]
  encoder: [36, 24, 24]
  decoder: [24, 24, 24]
  schedule: {steps: 16000, optimizer: soap, learning_rate: 0.03}
  tuning: {steps: 1500, optimizer: soap, learning_rate: 0.002}
estimator: null
