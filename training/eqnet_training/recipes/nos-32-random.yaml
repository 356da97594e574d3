# For comparison: Gaussian codewords of equal energy, left as they were drawn.
kind: nos
name: nos-32-random
layers: 4
words: 256
schedule: {steps: 0}
