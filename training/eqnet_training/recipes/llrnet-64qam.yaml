kind: llrnet
name: llrnet-64qam
modulation: 64qam
units: 16
snr_db: [-20, 60]
schedule: {steps: 5000, batch: 1024, learning_rate: 0.03, optimizer: soap}
