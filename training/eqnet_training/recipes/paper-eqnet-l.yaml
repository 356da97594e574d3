# EQ-Net (L) of Arvinte et al. (2022): one residual block.
# The paper trains for hours on a GPU: raise `seconds` and `batch` to come near it.
format: 1
kind: eqnet
name: paper-eqnet-l
seed: 1
streams: 2
modulation: 64qam
bits_per_llr: 3
uses: 300000
data: [{channel: rayleigh}]
quantizer:
  design: branched
  rows: 2
  encoder: [48, 48, 48, 48, 48, 48]
  decoder: [48, 48, 48, 48, 48, 48]
  loss: weighted-mse
  noise: 0.001
  schedule: {seconds: 40, batch: 512, optimizer: soap, learning_rate: 0.005}
  tuning: {steps: 0}
estimator:
  design: residual
  hidden: [96]
  blocks: 1
  latent_share: 1
  schedule: {seconds: 30, batch: 512, optimizer: soap, learning_rate: 0.005}
