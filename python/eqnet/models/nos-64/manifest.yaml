format: 1
name: nos-64
kind: nos
link: {bits: 64}
snr_db: [7.0, 7.0]
details:
  streams: 4
  receivers: 4
  correlation_db:
    sent: {between_rms: -17.1, between_peak: -8.9, within_rms: -6.1, within_peak: -2.6}
    received: {between_rms: -10.6, between_peak: -1.6, within_rms: -5.6, within_peak: 1.7}
seed: 0
training_seconds: 240.4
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
  schedule: {steps: 8000, seconds: null, batch: 512, learning_rate: 0.1, optimizer: adam}
checksums: {codebook.npz: sha256-7cb1b8b5bc91ec3c2ef1e067fc2d8f81e849f5ed2bebc03f4a7072123ad80085}
fingerprint: sha256-7b8f3f464851a4cb
