format: 1
name: nos-64
kind: nos
link: {bits: 64}
snr_db: [7.0, 7.0]
details:
  streams: 4
  receivers: 4
  correlation_db:
    sent: {between_rms: -21.2, between_peak: -13.6, within_rms: -6.1, within_peak: -3.3}
    received: {between_rms: -10.7, between_peak: -1.3, within_rms: -5.7, within_peak: 1.5}
seed: 0
training_seconds: 2182.4
recipe:
  format: 1
  kind: nos
  name: nos-64
  seed: 0
  method: direct
  layers: 8
  words: 256
  length: null
  streams: 4
  receivers: 4
  snr_db: 7.0
  keep_decoder: true
  schedule: {steps: 72000, seconds: null, batch: 512, learning_rate: 0.1, optimizer: adam}
checksums: {codebook.npz: sha256-79fa4f2d44da9bfcd36eb5c6a10dd49229350e5017272976484f53aa28affebb}
fingerprint: sha256-a3081a80eac49377
