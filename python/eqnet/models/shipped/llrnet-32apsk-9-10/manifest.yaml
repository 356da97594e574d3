format: 1
name: llrnet-32apsk-9-10
kind: llrnet
link:
  modulation: "32apsk-9/10"
snr_db: [-20.0, 30.0]
details:
  by_axis: false
  turn: 0.0
  mirrors: null
  knees: [0.2, 1.2]
seed: 0
training_seconds: 18.0
recipe:
  format: 1
  kind: llrnet
  name: llrnet-32apsk-9-10
  seed: 0
  modulation: "32apsk-9/10"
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
checksums: {llrnet.onnx: sha256-e92902065663e225206c87782c2d244e8d8e13d1148772cda1c817d47a12c057}
fingerprint: sha256-0c5448bb5fb25f40
