format: 1
name: llrnet-8psk
kind: llrnet
link:
  modulation: "8psk"
snr_db: [-20.0, 35.0]
details:
  by_axis: false
  turn: 67.5
  mirrors: [1, 2]
  knees: [0.2, 1.2]
seed: 0
training_seconds: 6.1
recipe:
  format: 1
  kind: llrnet
  name: llrnet-8psk
  seed: 0
  modulation: "8psk"
  points: null
  units: 8
  activation: relu
  target: exact
  fold: true
  loss: cross-entropy
  snr_db: [-20.0, 35.0]
  focus_db: null
  start_from: null
  schedule: {steps: 4000, seconds: null, batch: 1024, learning_rate: 0.03, optimizer: soap}
checksums: {llrnet.onnx: sha256-b32a86fb2ab43dfdc0baf0c6afd35317094a5e5a9c27061e5066f8779a74e207}
fingerprint: sha256-21116ba7cf44e844
