# The quantizer of EQ-Net (Arvinte et al., 2022, section 2.6.3): both streams encoded together, and a
# decoder for each bit. The paper's estimators start from it.
format: 1
kind: eqnet
name: paper-eqnet
seed: 1
streams: 2
modulation: 64qam
bits_per_llr: 3
uses: 1500000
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
  warm_up: {seconds: 360, batch: 512, optimizer: soap, learning_rate: 0.005}
  schedule: {seconds: 180, batch: 4096, optimizer: soap, learning_rate: 0.0005}
  tuning: {steps: 0}
estimator: null
