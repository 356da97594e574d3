# The default codebook for packets of 64 bits.
kind: nos
name: nos-64
method: direct
layers: 8
words: 256
streams: 4
receivers: 4
snr_db: 7
schedule: {steps: 72000, batch: 512, learning_rate: 0.1}
