# The network behind the method "eqnet", for every link.
format: 1
kind: estimator
name: eqnet-list
seed: 1
links:
  - {streams: 2, modulation: 16qam, uses: 5000}
  - {streams: 2, modulation: 64qam, uses: 40000}
  - {streams: 2, modulation: 256qam, uses: 15000}
  - {streams: 3, modulation: 16qam, uses: 10000}
  - {streams: 3, modulation: 64qam, uses: 15000}
  - {streams: 4, modulation: qpsk, uses: 10000}
  - {streams: 4, modulation: 16qam, uses: 50000}
  - {streams: 4, modulation: 64qam, uses: 12000, teacher_list: 1024}
  - {streams: 4, modulation: 256qam, uses: 8000, teacher_list: 2048}
channels:
  - rayleigh
  - rayleigh
  - {tx_correlation: 0.3, rx_correlation: 0.3, estimate_error: 0.003}
  - {tx_correlation: 0.65, rx_correlation: 0.65}
  - {tx_correlation: 0.85, rx_correlation: 0.85}
effort:
  lists: [2, 8, 24, 64]
  doubts: [0.0045, 0.008, 0.008]  # correlated antennas then lose about as much as independent ones
  rounds: 2
hidden: [6, 6]  # wider layers gain about 0.01 dB, and cost more time than a longer list
schedule: {steps: 8000, batch: 1024, learning_rate: 0.02, optimizer: soap}
