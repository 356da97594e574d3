kind: llrnet
name: llrnet-32apsk-8-9
modulation: 32apsk-8/9
units: 128
snr_db: [-20, 30]
focus_db: [6, 19]
start_from: llrnet-32apsk
schedule: {steps: 3500, batch: 2048, learning_rate: 0.002, optimizer: soap}
