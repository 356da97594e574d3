# Estimator and quantizer. The networks are small, to stay well ahead of exact detection.
format: 1
kind: eqnet
name: eqnet-2x2-16qam
seed: 1
streams: 2
modulation: 16qam
bits_per_llr: 3
teacher: exact
uses: 400000
data:
  - {channel: rayleigh, share: 0.6}
  - {channel: rayleigh, share: 0.2, margin_db: [-12, 16]}
  - {channel: {tx_correlation: 0.7, rx_correlation: 0.7}, share: 0.1, margin_db: [-4, 8]}
  - {channel: {tx_correlation: 0.95}, share: 0.04, margin_db: [-8, 4]}
  - {channel: rayleigh, receivers: 3, share: 0.06, margin_db: [-4, 8]}
quantizer:
  latent_bits: [5, 5, 2]
  encoder: [24, 24, 18]
  decoder: [18, 18, 18]
  schedule: {steps: 12000, optimizer: soap, learning_rate: 0.03}
  tuning: {steps: 1500, optimizer: soap, learning_rate: 0.002}
estimator:
  hidden: [18, 18]
  iterations: 2
  schedule: {steps: 6000, optimizer: soap, learning_rate: 0.02}
