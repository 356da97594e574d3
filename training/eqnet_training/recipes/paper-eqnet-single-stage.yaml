# The paper's baseline: the estimator and the decoder train together, for the time of both stages.
# The encoder is fitted afterwards, to the frozen decoder.
format: 1
kind: eqnet
name: paper-eqnet-single-stage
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
  schedule: {seconds: 3, batch: 512, optimizer: soap, learning_rate: 0.005}
  tuning: {steps: 0}
estimator:
  design: residual
  hidden: [96]
  blocks: 1
  single_stage: true
  schedule: {seconds: 70, batch: 512, optimizer: soap, learning_rate: 0.005}
