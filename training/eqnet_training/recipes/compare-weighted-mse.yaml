# The quantizer of compare-ours with the loss of the papers.
format: 1
kind: eqnet
name: compare-weighted-mse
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
  loss: weighted-mse
  schedule: {seconds: 36, optimizer: soap, learning_rate: 0.03}
  tuning: {seconds: 4, optimizer: soap, learning_rate: 0.002}
estimator: null
