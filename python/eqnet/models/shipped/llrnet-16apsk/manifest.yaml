format: 1
name: llrnet-16apsk
kind: llrnet
link:
  modulation: "16apsk"
snr_db: [-20.0, 35.0]
details:
  by_axis: false
  turn: 0.0
  mirrors: [2, 1]
  knees: [0.2, 1.2]
seed: 0
training_seconds: 11.5
recipe:
  format: 1
  kind: llrnet
  name: llrnet-16apsk
  seed: 0
  modulation: "16apsk"
  points: null
  units: 24
  activation: relu
  target: exact
  fold: true
  loss: cross-entropy
  snr_db: [-20.0, 35.0]
  focus_db: null
  start_from: null
  schedule: {steps: 6000, seconds: null, batch: 1024, learning_rate: 0.03, optimizer: soap}
checksums: {llrnet.onnx: sha256-1f91232711c58befa6ecd8cf7373172d5cd39f08d36cc1ee607883672bd44059}
fingerprint: sha256-53ad499c3167a76d
