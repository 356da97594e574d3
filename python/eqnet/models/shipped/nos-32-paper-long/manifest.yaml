format: 1
name: nos-32-paper-long
kind: nos
link: {bits: 32}
snr_db: [10.0, 10.0]
details:
  streams: 4
  receivers: 4
  correlation_db:
    sent: {between_rms: -19.5, between_peak: -12.3, within_rms: -6.1, within_peak: -2.8}
    received: {between_rms: -9.1, between_peak: -0.5, within_rms: -5.6, within_peak: 1.7}
seed: 0
training_seconds: 900.1
recipe:
  format: 1
  kind: nos
  name: nos-32-paper-long
  seed: 0
  method: paper
  layers: 4
  words: 256
  length: null
  streams: 4
  receivers: 4
  snr_db: 10.0
  keep_decoder: true
  fading: true
  schedule: {steps: 2000, seconds: 900.0, batch: 1024, learning_rate: 0.003, optimizer: soap}
checksums: {codebook.npz: sha256-b191b17bd62969256a6a6f48153bbdd95d4956dc69932e16d2c0ae3a20322dd4, decoder.onnx: sha256-2595d2379b41b32fbcd150b23d78a298f0a46ae120d96da0a027ef5fb4a6d181}
fingerprint: sha256-86b28017c99d1a64
