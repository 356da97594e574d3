format: 1
name: llrnet-32apsk
kind: llrnet
link:
  modulation: "32apsk"
snr_db: [-20.0, 30.0]
details:
  by_axis: false
  turn: 0.0
  mirrors: null
  knees: [0.182, 1.2]
seed: 0
training_seconds: 59.4
recipe:
  format: 1
  kind: llrnet
  name: llrnet-32apsk
  seed: 0
  modulation: "32apsk"
  points: null
  units: 128
  activation: relu
  target: exact
  fold: true
  loss: cross-entropy
  snr_db: [-20.0, 30.0]
  focus_db: [6.0, 19.0]
  start_from: null
  schedule: {steps: 12000, seconds: null, batch: 2048, learning_rate: 0.01, optimizer: soap}
checksums: {llrnet.onnx: sha256-9c523f9e7ffad988f59e22fba6ddc096c19de55a06a021809c509cfa920e7290}
fingerprint: sha256-755fbf21514f9899
