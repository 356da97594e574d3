# The baseline of Fig. 6: the estimator and the decoder of paper-eqnet-l train together from random
# weights, for as many steps. The encoder is fitted afterwards, to the frozen decoder.
format: 1
kind: eqnet
name: paper-eqnet-single-stage
seed: 1
streams: 2
modulation: 64qam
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
  schedule: {steps: 100, batch: 512, optimizer: soap}
  tuning: {steps: 0}
estimator:
  design: residual
  hidden: [64]
  blocks: 1
  activation: hardswish
  single_stage: true
  schedule: {steps: 2500, batch: 1024, optimizer: soap, learning_rate: 0.008}
