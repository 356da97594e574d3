kind: llrnet
name: llrnet-1024qam
modulation: 1024qam
units: 64
snr_db: [-20, 60]
schedule: {steps: 6000, batch: 1024, learning_rate: 0.03, optimizer: soap}
