format: 1
name: llrnet-16apsk-9-10
kind: llrnet
link:
  modulation: "16apsk-9/10"
snr_db: [-20.0, 35.0]
details:
  by_axis: false
  turn: 0.0
  mirrors: [2, 1]
  knees: [0.2, 1.2]
seed: 0
training_seconds: 4.0
recipe:
  format: 1
  kind: llrnet
  name: llrnet-16apsk-9-10
  seed: 0
  modulation: "16apsk-9/10"
  points: null
  units: 24
  activation: relu
  target: exact
  fold: true
  loss: cross-entropy
  snr_db: [-20.0, 35.0]
  focus_db: null
  start_from: llrnet-16apsk
  schedule: {steps: 2000, seconds: null, batch: 1024, learning_rate: 0.003, optimizer: soap}
checksums: {llrnet.onnx: sha256-94b9e0bd3b93c7b5f4da89930c637bf2a99bdbf1f0c96870d11265d9fd8b6cb9}
fingerprint: sha256-47109f18a8180a69
