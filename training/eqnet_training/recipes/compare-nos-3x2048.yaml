# Few large layers, for Fig. 10 of the NOS paper.
kind: nos
name: compare-nos-3x2048
method: direct
layers: 3
words: 2048
length: 32
schedule: {steps: 2000, batch: 256, learning_rate: 0.1}
