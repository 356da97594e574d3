format: 1
name: nos-32-2x2
kind: nos
link: {bits: 32}
snr_db: [7.0, 7.0]
details:
  streams: 2
  receivers: 2
  correlation_db:
    sent: {between_rms: -16.5, between_peak: -9.5, within_rms: -6.1, within_peak: -2.6}
    received: {between_rms: -9.3, between_peak: -0.2, within_rms: -5.4, within_peak: 2.4}
seed: 0
training_seconds: 89.1
recipe:
  format: 1
  kind: nos
  name: nos-32-2x2
  seed: 0
  method: direct
  layers: 4
  words: 256
  length: null
  streams: 2
  receivers: 2
  snr_db: 7.0
  keep_decoder: true
  schedule: {steps: 8000, seconds: null, batch: 512, learning_rate: 0.1, optimizer: adam}
checksums: {codebook.npz: sha256-0a58357fb01bf86a56a0d4c690ca165f61c69311b29d8ba440a6f508dc754186}
fingerprint: sha256-f361208035edae8a
