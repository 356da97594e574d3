format: 1
name: llrnet-32apsk-4-5
kind: llrnet
link:
  modulation: "32apsk-4/5"
snr_db: [-20.0, 30.0]
details:
  by_axis: false
  turn: 0.0
  mirrors: null
  knees: [0.186, 1.2]
seed: 0
training_seconds: 19.1
recipe:
  format: 1
  kind: llrnet
  name: llrnet-32apsk-4-5
  seed: 0
  modulation: "32apsk-4/5"
  points: null
  units: 128
  activation: relu
  target: exact
  fold: true
  loss: cross-entropy
  snr_db: [-20.0, 30.0]
  focus_db: [6.0, 19.0]
  start_from: llrnet-32apsk
  schedule: {steps: 3500, seconds: null, batch: 2048, learning_rate: 0.002, optimizer: soap}
checksums: {llrnet.onnx: sha256-a2c76b28d9b44f241233c0b533aad09df38811f268ec60dbd523b953aa2c44b4}
fingerprint: sha256-8063805a35aa287e
