# The paper's design, with its neural decoder. The authors took 2.4 million steps of 1,024 at 2e-4.
kind: nos
name: nos-32-paper
method: paper
layers: 4
words: 256
streams: 4
receivers: 4
snr_db: 10
schedule: {steps: 2500, batch: 256, learning_rate: 0.005}
