kind: llrnet
name: llrnet-16apsk
modulation: 16apsk
units: 24
snr_db: [-20, 35]
schedule: {steps: 6000, batch: 1024, learning_rate: 0.03, optimizer: soap}
