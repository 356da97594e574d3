kind: llrnet
name: llrnet-8psk
modulation: 8psk
units: 8
snr_db: [-20, 35]
schedule: {steps: 4000, batch: 1024, learning_rate: 0.03, optimizer: soap}
