format: 1
name: llrnet-256qam
kind: llrnet
link:
  modulation: "256qam"
snr_db: [-20.0, 60.0]
details:
  by_axis: true
  turn: 0.0
  mirrors: [128, 64]
  knees: [0.0235, 0.353]
seed: 0
training_seconds: 10.3
recipe:
  format: 1
  kind: llrnet
  name: llrnet-256qam
  seed: 0
  modulation: "256qam"
  points: null
  units: 32
  activation: relu
  target: exact
  fold: true
  loss: cross-entropy
  snr_db: [-20.0, 60.0]
  focus_db: null
  start_from: null
  schedule: {steps: 6000, seconds: null, batch: 1024, learning_rate: 0.03, optimizer: soap}
checksums: {llrnet.onnx: sha256-8d2f65e6b647006137828de2abab75a91d330c312ebdfa434f5c90f89d4504c3}
fingerprint: sha256-0962fa56ad5a9245
