format: 1
name: llrnet-32apsk-8-9
kind: llrnet
link:
  modulation: "32apsk-8/9"
snr_db: [-20.0, 30.0]
details:
  by_axis: false
  turn: 0.0
  mirrors: null
  knees: [0.2, 1.2]
seed: 0
training_seconds: 15.8
recipe:
  format: 1
  kind: llrnet
  name: llrnet-32apsk-8-9
  seed: 0
  modulation: "32apsk-8/9"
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
checksums: {llrnet.onnx: sha256-995729c633cc6008b22e5abef1c0d06813fff20e53f65df0823c416cb70b2ecb}
fingerprint: sha256-f647a9fff177ca02
