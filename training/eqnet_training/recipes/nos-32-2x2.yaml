# For comparison: nos-32, trained on two antennas.
kind: nos
name: nos-32-2x2
method: direct
layers: 4
words: 256
streams: 2
receivers: 2
snr_db: 7
schedule: {steps: 8000, batch: 512, learning_rate: 0.1}
