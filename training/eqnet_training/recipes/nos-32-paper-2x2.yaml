# For comparison: nos-32-paper, trained on two antennas.
kind: nos
name: nos-32-paper-2x2
method: paper
layers: 4
words: 256
streams: 2
receivers: 2
snr_db: 10
keep_decoder: false
schedule: {steps: 2500, batch: 256, learning_rate: 0.005}
