# nos-32-paper with a long training, for the sake of its neural decoder.
kind: nos
name: nos-32-paper-long
method: paper
layers: 4
words: 256
streams: 4
receivers: 4
snr_db: 10
schedule: {seconds: 900, batch: 1024, learning_rate: 0.003, optimizer: soap}
