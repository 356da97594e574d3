format: 1
name: nos-32-paper
kind: nos
link: {bits: 32}
snr_db: [10.0, 10.0]
details:
  streams: 4
  receivers: 4
  correlation_db:
    sent: {between_rms: -18.0, between_peak: -10.7, within_rms: -6.1, within_peak: -2.6}
    received: {between_rms: -9.0, between_peak: -0.3, within_rms: -5.6, within_peak: 1.8}
seed: 0
training_seconds: 164.6
recipe:
  format: 1
  kind: nos
  name: nos-32-paper
  seed: 0
  method: paper
  layers: 4
  words: 256
  length: null
  streams: 4
  receivers: 4
  snr_db: 10.0
  keep_decoder: true
  schedule: {steps: 2500, seconds: null, batch: 256, learning_rate: 0.005, optimizer: adam}
checksums: {codebook.npz: sha256-7fa488216f9d4bef152341b086225ff9090edf709d2a22d36694ef940b77c4ba, decoder.onnx: sha256-237feb16023468b9a67b6c1d3a9a502f8e4852e4ab2b31e24b679f110d7d6aec}
fingerprint: sha256-f48a20382bd33ac6
