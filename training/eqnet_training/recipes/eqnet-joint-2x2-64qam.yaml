# Our design of EQ-Net's quantizer, with both streams encoded together as in the paper.
format: 1
kind: eqnet
name: eqnet-joint-2x2-64qam
seed: 1
streams: 2
modulation: 64qam
bits_per_llr: 2
uses: 1000000
data:
  - {channel: rayleigh, share: 0.6, margin_db: [-2, 3]}
  - {channel: rayleigh, share: 0.1, margin_db: [-12, 16]}
  - {channel: {tx_correlation: 0.3, rx_correlation: 0.3}, share: 0.1, margin_db: [-2, 9]}
  - {channel: {tx_correlation: 0.6, rx_correlation: 0.6}, share: 0.1, margin_db: [-2, 9]}
  - {channel: {tx_correlation: 0.8, rx_correlation: 0.8}, share: 0.1, margin_db: [-2, 9]}
quantizer:
  rows: 2
  latent_bits: [5, 5, 2, 5, 5, 2]
  encoder: [72, 48, 48]
  decoder: [48, 48, 48]
  warm_up: {steps: 12000, batch: 512, optimizer: soap, learning_rate: 0.015}
  schedule: {steps: 0}
  tuning: {steps: 2000, optimizer: soap, learning_rate: 0.002}
estimator: null
