format: 1
name: llrnet-16apsk-8-9
kind: llrnet
link:
  modulation: "16apsk-8/9"
snr_db: [-20.0, 35.0]
details:
  by_axis: false
  turn: 0.0
  mirrors: [2, 1]
  knees: [0.2, 1.2]
seed: 0
training_seconds: 3.8
recipe:
  format: 1
  kind: llrnet
  name: llrnet-16apsk-8-9
  seed: 0
  modulation: "16apsk-8/9"
  points: null
  units: 24
  activation: relu
  target: exact
  fold: true
  loss: cross-entropy
  snr_db: [-20.0, 35.0]
  focus_db: null
  start_from: llrnet-16apsk
  schedule: {steps: 2000, seconds: null, batch: 1024, learning_rate: 0.003, optimizer: soap}
checksums: {llrnet.onnx: sha256-a018562dcd5e7cf23a801a59ab3f7d587faf41ff1d191ed3838955b935db488a}
fingerprint: sha256-f6cec2175d8ed4e2
