# paper-eqnet-l with the squared error of the latent in place of its L1 distance (Fig. 7).
format: 1
kind: eqnet
name: paper-eqnet-squared
seed: 1
streams: 2
modulation: 64qam
start_from: paper-eqnet
uses: 400000
data:
  - {channel: rayleigh, share: 0.9, snr_db: [15, 22]}
  - {channel: rayleigh, share: 0.1, snr_db: [10, 26]}
quantizer:
  design: branched
  rows: 2
  encoder: [48, 48, 48, 48, 48, 48]
  decoder: [48, 48, 48, 48, 48, 48]
  loss: weighted-mse
  noise: 0.001
  schedule: {steps: 0}
  tuning: {steps: 0}
estimator:
  design: residual
  hidden: [64]
  blocks: 1
  activation: hardswish
  latent_share: 1
  latent_loss: squared
  schedule: {steps: 2500, batch: 1024, optimizer: soap, learning_rate: 0.008}
