# paper-eqnet as its paper trains it: from random weights, with no warm-up.
format: 1
kind: eqnet
name: paper-eqnet-cold
seed: 1
streams: 2
modulation: 64qam
uses: 400000
data:
  - {channel: rayleigh, share: 0.85, snr_db: [14, 21]}
  - {channel: rayleigh, share: 0.15, snr_db: [6, 30]}
quantizer:
  design: branched
  rows: 2
  encoder: [48, 48, 48, 48, 48, 48]
  decoder: [48, 48, 48, 48, 48, 48]
  loss: weighted-mse
  noise: 0.001
  schedule: {steps: 2500, batch: 512, optimizer: soap, learning_rate: 0.005}
  tuning: {steps: 0}
estimator: null
