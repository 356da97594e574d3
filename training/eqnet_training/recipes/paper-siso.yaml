# The one-stream quantizer of Arvinte, Vishwanath and Tewfik: a decoder for each bit, adaptive weights,
# and a second stage that tunes each branch.
format: 1
kind: eqnet
name: paper-siso
seed: 1
streams: 1
modulation: 256qam
bits_per_llr: 1.875
uses: 300000
data: [{channel: rayleigh}]
quantizer:
  design: branched
  encoder: [32, 32, 32]
  decoder: [32, 32, 32]
  loss: weighted-mse
  adaptive_weights: true
  noise: 0.001
  schedule: {seconds: 32, batch: 512, optimizer: soap, learning_rate: 0.005}
  tuning: {seconds: 8, batch: 512, optimizer: soap, learning_rate: 0.001}
estimator: null
