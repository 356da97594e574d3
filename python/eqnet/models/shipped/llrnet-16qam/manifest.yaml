format: 1
name: llrnet-16qam
kind: llrnet
link:
  modulation: "16qam"
snr_db: [-20.0, 60.0]
details:
  by_axis: true
  turn: 0.0
  mirrors: [8, 4]
  knees: [0.2, 1.2]
seed: 0
training_seconds: 5.8
recipe:
  format: 1
  kind: llrnet
  name: llrnet-16qam
  seed: 0
  modulation: "16qam"
  points: null
  units: 8
  activation: relu
  target: exact
  fold: true
  loss: cross-entropy
  snr_db: [-20.0, 60.0]
  focus_db: null
  start_from: null
  schedule: {steps: 4000, seconds: null, batch: 1024, learning_rate: 0.03, optimizer: soap}
checksums: {llrnet.onnx: sha256-987516f7047383e1e994cfa16ca0cbd5d41b2186e29148e2ca53ed9b2626c087}
fingerprint: sha256-b1120a068af0e0b4
