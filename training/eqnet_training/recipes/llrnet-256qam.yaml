kind: llrnet
name: llrnet-256qam
modulation: 256qam
units: 32
snr_db: [-20, 60]
schedule: {steps: 6000, batch: 1024, learning_rate: 0.03, optimizer: soap}
