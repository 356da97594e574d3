kind: llrnet
name: llrnet-16apsk-4-5
modulation: 16apsk-4/5
units: 24
snr_db: [-20, 35]
start_from: llrnet-16apsk
schedule: {steps: 2000, batch: 1024, learning_rate: 0.003, optimizer: soap}
