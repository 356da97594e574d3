# The design of the first eqnet models, trained for a minute.
format: 1
kind: eqnet
name: compare-ours-siso
seed: 1
streams: 1
modulation: 256qam
bits_per_llr: 1.875
uses: 300000
data: [{channel: rayleigh}]
quantizer:
  latent_bits: [6, 6, 3]
  encoder: [48, 48, 36]
  decoder: [36, 48, 48]
  schedule: {seconds: 36, optimizer: soap, learning_rate: 0.03}
  tuning: {seconds: 4, optimizer: soap, learning_rate: 0.002}
estimator: null
