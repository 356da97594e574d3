# A QPSK symbol has only two soft bits, so it takes two latents and gains nothing on "max-mi".
# This model lets a flowgraph that asks for "eqnet" change to any modulation.
format: 1
kind: eqnet
name: eqnet-2x2-qpsk
seed: 1
streams: 2
modulation: qpsk
uses: 150000
quantizer:
  latents: 2
  encoder: [18, 12]
  decoder: [12, 18]
  schedule: {steps: 3000, optimizer: soap, learning_rate: 0.02}
  tuning: {steps: 500, optimizer: soap, learning_rate: 0.005}
estimator: null
