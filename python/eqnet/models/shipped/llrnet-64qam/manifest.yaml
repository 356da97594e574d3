format: 1
name: llrnet-64qam
kind: llrnet
link:
  modulation: "64qam"
snr_db: [-20.0, 60.0]
details:
  by_axis: true
  turn: 0.0
  mirrors: [32, 16]
  knees: [0.0952, 1.2]
seed: 0
training_seconds: 8.3
recipe:
  format: 1
  kind: llrnet
  name: llrnet-64qam
  seed: 0
  modulation: "64qam"
  points: null
  units: 16
  activation: relu
  target: exact
  fold: true
  loss: cross-entropy
  snr_db: [-20.0, 60.0]
  focus_db: null
  start_from: null
  schedule: {steps: 5000, seconds: null, batch: 1024, learning_rate: 0.03, optimizer: soap}
checksums: {llrnet.onnx: sha256-9e5716ddbda9871f81aac66484f52907ba58a5fa1009872b646a1189af24de08}
fingerprint: sha256-5f9ecb4aea79a9c1
