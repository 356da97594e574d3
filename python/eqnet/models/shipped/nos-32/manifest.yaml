format: 1
name: nos-32
kind: nos
link: {bits: 32}
snr_db: [7.0, 7.0]
details:
  streams: 4
  receivers: 4
  correlation_db:
    sent: {between_rms: -17.1, between_peak: -9.8, within_rms: -6.1, within_peak: -2.6}
    received: {between_rms: -9.2, between_peak: -0.2, within_rms: -5.5, within_peak: 2.2}
seed: 0
training_seconds: 114.7
recipe:
  format: 1
  kind: nos
  name: nos-32
  seed: 0
  method: direct
  layers: 4
  words: 256
  length: null
  streams: 4
  receivers: 4
  snr_db: 7.0
  keep_decoder: true
  schedule: {steps: 8000, seconds: null, batch: 512, learning_rate: 0.1, optimizer: adam}
checksums: {codebook.npz: sha256-20b48cbaa109ad458133c5a3c79edf40c1389245bfe8ee3cbacdec42b091010b}
fingerprint: sha256-2e855d5e49f71cf8
