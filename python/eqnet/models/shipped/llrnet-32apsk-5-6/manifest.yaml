format: 1
name: llrnet-32apsk-5-6
kind: llrnet
link:
  modulation: "32apsk-5/6"
snr_db: [-20.0, 30.0]
details:
  by_axis: false
  turn: 0.0
  mirrors: null
  knees: [0.193, 1.2]
seed: 0
training_seconds: 18.9
recipe:
  format: 1
  kind: llrnet
  name: llrnet-32apsk-5-6
  seed: 0
  modulation: "32apsk-5/6"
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
checksums: {llrnet.onnx: sha256-e7479df1121e6cac6d9e956a124752ac4ab078d48abb3af0920b41fc2bcc00fb}
fingerprint: sha256-17177097d7040525
