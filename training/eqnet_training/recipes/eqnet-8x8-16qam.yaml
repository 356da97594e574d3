# Quantizer only.
# Twelve bits leave little room, so nearly all the data is near the working SNR.
format: 1
kind: eqnet
name: eqnet-8x8-16qam
seed: 1
streams: 8
modulation: 16qam
bits_per_llr: 3
teacher: mmse-sic
uses: 80000
data:
  - {channel: rayleigh, share: 0.97, margin_db: [0, 2.5]}
  - {channel: rayleigh, share: 0.03, margin_db: [-12, 16]}
quantizer:
  latent_bits: [5, 5, 2]
  encoder: [48, 36, 24]
  decoder: [24, 30, 30]
  schedule: {steps: 18000, optimizer: soap, learning_rate: 0.03}
  tuning: {steps: 1500, optimizer: soap, learning_rate: 0.002}
estimator: null
