format: 1
name: llrnet-16apsk-2-3
kind: llrnet
link:
  modulation: "16apsk-2/3"
snr_db: [-20.0, 35.0]
details:
  by_axis: false
  turn: 0.0
  mirrors: [2, 1]
  knees: [0.2, 1.2]
seed: 0
training_seconds: 3.4
recipe:
  format: 1
  kind: llrnet
  name: llrnet-16apsk-2-3
  seed: 0
  modulation: "16apsk-2/3"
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
checksums: {llrnet.onnx: sha256-a62805e51de3fc5047a450581835d8dfb2ef7a2a0ee1799bc4646ec031017356}
fingerprint: sha256-cde465eec5de79d5
