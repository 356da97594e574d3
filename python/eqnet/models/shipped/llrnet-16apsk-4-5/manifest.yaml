format: 1
name: llrnet-16apsk-4-5
kind: llrnet
link:
  modulation: "16apsk-4/5"
snr_db: [-20.0, 35.0]
details:
  by_axis: false
  turn: 0.0
  mirrors: [2, 1]
  knees: [0.2, 1.2]
seed: 0
training_seconds: 4.2
recipe:
  format: 1
  kind: llrnet
  name: llrnet-16apsk-4-5
  seed: 0
  modulation: "16apsk-4/5"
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
checksums: {llrnet.onnx: sha256-291389a4ba937322e5ea6d2a5bb17aa0477c91e2080a07db5b90e676c5579ac3}
fingerprint: sha256-67de69de7e429f56
