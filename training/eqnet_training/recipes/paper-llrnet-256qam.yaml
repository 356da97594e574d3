# The LLRnet paper's design: I and Q as they are, one SNR, and the squared error on the LLRs.
kind: llrnet
name: paper-llrnet-256qam
modulation: 256qam
units: 32
fold: false
loss: squared-error
snr_db: [15, 15.5]
focus_db: [15, 15.5]
schedule: {steps: 6000, batch: 1024, learning_rate: 0.01, optimizer: soap}
