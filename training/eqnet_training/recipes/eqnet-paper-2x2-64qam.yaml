# EQ-Net (L) of Arvinte et al. (2022): one residual block on raw y, H and σ, which learns the latent
# of paper-eqnet by its L1 distance. It is the detector "eqnet-paper".
format: 1
kind: eqnet
name: eqnet-paper-2x2-64qam
seed: 1
streams: 2
modulation: 64qam
start_from: paper-eqnet
uses: 3000000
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
  hidden: [96]
  blocks: 1
  activation: hardswish
  latent_share: 1
  schedule: {seconds: 900, batch: 2048, optimizer: soap, learning_rate: 0.004}
