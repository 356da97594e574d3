# A codebook for one antenna without fading, for Fig. 16 of the NOS paper.
kind: nos
name: compare-nos-awgn
method: direct
layers: 4
words: 256
streams: 1
receivers: 1
fading: false
snr_db: 3
schedule: {steps: 2000, batch: 512, learning_rate: 0.1}
