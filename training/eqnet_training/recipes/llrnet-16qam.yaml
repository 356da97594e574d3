kind: llrnet
name: llrnet-16qam
modulation: 16qam
units: 8
snr_db: [-20, 60]
schedule: {steps: 4000, batch: 1024, learning_rate: 0.03, optimizer: soap}
