format: 1
name: llrnet-1024qam
kind: llrnet
link:
  modulation: "1024qam"
snr_db: [-20.0, 60.0]
details:
  by_axis: true
  turn: 0.0
  mirrors: [512, 256]
  knees: [0.00587, 0.088]
seed: 0
training_seconds: 13.3
recipe:
  format: 1
  kind: llrnet
  name: llrnet-1024qam
  seed: 0
  modulation: "1024qam"
  points: null
  units: 64
  activation: relu
  target: exact
  fold: true
  loss: cross-entropy
  snr_db: [-20.0, 60.0]
  focus_db: null
  start_from: null
  schedule: {steps: 6000, seconds: null, batch: 1024, learning_rate: 0.03, optimizer: soap}
checksums: {llrnet.onnx: sha256-586c6fdc9d63dad812807cb0b51b8d8a551a3fad4fa73963f7a85a6e93b8f9eb}
fingerprint: sha256-0bb12bb384227f39
