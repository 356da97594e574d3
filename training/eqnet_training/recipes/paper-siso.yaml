# The one-stream quantizer of Arvinte, Vishwanath and Tewfik: a decoder for each bit, adaptive weights,
# and a second stage that tunes each branch.
format: 1
kind: eqnet
name: paper-siso
seed: 1
streams: 1
modulation: 256qam
bits_per_llr: 1.875
uses: 1500000
data:
  - {channel: rayleigh, share: 0.85, snr_db: [16, 20]}
  - {channel: rayleigh, share: 0.15, snr_db: [6, 32]}
quantizer:
  design: branched
  encoder: [32, 32, 32]
  decoder: [32, 32, 32]
  loss: weighted-mse
  adaptive_weights: true
  noise: 0.001
  warm_up: {seconds: 150, batch: 1024, optimizer: soap, learning_rate: 0.01}
  schedule: {seconds: 90, batch: 8192, optimizer: soap, learning_rate: 0.0005}
  tuning: {seconds: 30, batch: 8192, optimizer: soap, learning_rate: 0.0003}
estimator: null
