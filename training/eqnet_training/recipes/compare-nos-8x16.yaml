# Many small layers, for Fig. 10 of the NOS paper.
kind: nos
name: compare-nos-8x16
method: direct
layers: 8
words: 16
schedule: {steps: 2000, batch: 512, learning_rate: 0.1}
