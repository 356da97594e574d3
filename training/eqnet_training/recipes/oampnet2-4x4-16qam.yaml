# Eight layers, as in the EQ-Net paper's comparison.
format: 1
kind: oampnet2
name: oampnet2-4x4-16qam
seed: 1
streams: 4
modulation: 16qam
channels:
  - rayleigh
  - rayleigh
  - {tx_correlation: 0.3, rx_correlation: 0.3}
  - {tx_correlation: 0.65, rx_correlation: 0.65}
layers: 8
schedule: {steps: 1500, batch: 512, learning_rate: 0.02}
