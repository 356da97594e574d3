format: 1
name: llrnet-16apsk-5-6
kind: llrnet
link:
  modulation: "16apsk-5/6"
snr_db: [-20.0, 35.0]
details:
  by_axis: false
  turn: 0.0
  mirrors: [2, 1]
  knees: [0.2, 1.2]
seed: 0
training_seconds: 3.6
recipe:
  format: 1
  kind: llrnet
  name: llrnet-16apsk-5-6
  seed: 0
  modulation: "16apsk-5/6"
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
checksums: {llrnet.onnx: sha256-dcce97a1d38641ef870e107168c82b799259497c5f8fbb3a11d3e49aa2bd8a44}
fingerprint: sha256-dc788407f5b0320f
