# The design of the first eqnet models, trained for a minute.
format: 1
kind: eqnet
name: compare-ours
seed: 1
streams: 2
modulation: 64qam
bits_per_llr: 3
uses: 300000
data: [{channel: rayleigh}]
quantizer:
  latent_bits: [7, 7, 4]
  encoder: [36, 24, 24]
  decoder: [24, 24, 24]
  schedule: {seconds: 36, optimizer: soap, learning_rate: 0.03}
  tuning: {seconds: 4, optimizer: soap, learning_rate: 0.002}
estimator:
  hidden: [24, 18]
  schedule: {seconds: 30, optimizer: soap, learning_rate: 0.02}
