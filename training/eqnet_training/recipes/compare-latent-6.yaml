# 6 latents for both streams together, at 10 bits each, so that only their number matters.
format: 1
kind: eqnet
name: compare-latent-6
seed: 1
streams: 2
modulation: 64qam
bits_per_llr: 5.0
uses: 300000
data: [{channel: rayleigh}]
quantizer:
  rows: 2
  latents: 6
  encoder: [60, 48]
  decoder: [48, 60]
  schedule: {steps: 4000, batch: 512, optimizer: soap, learning_rate: 0.02}
  tuning: {steps: 0}
estimator: null
