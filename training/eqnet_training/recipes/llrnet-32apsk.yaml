# The labels of 32APSK have no mirror symmetry, so it takes many units to keep up with max-log.
kind: llrnet
name: llrnet-32apsk
modulation: 32apsk
units: 128
snr_db: [-20, 30]
focus_db: [6, 19]
schedule: {steps: 12000, batch: 2048, learning_rate: 0.01, optimizer: soap}
