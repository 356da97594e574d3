format: 1
name: nos-48
kind: nos
link: {bits: 48}
snr_db: [7.0, 7.0]
details:
  streams: 4
  receivers: 4
  correlation_db:
    sent: {between_rms: -17.3, between_peak: -10.2, within_rms: -6.1, within_peak: -2.6}
    received: {between_rms: -10.0, between_peak: -0.8, within_rms: -5.6, within_peak: 1.8}
seed: 0
training_seconds: 183.3
recipe:
  format: 1
  kind: nos
  name: nos-48
  seed: 0
  method: direct
  layers: 6
  words: 256
  length: null
  streams: 4
  receivers: 4
  snr_db: 7.0
  keep_decoder: true
  schedule: {steps: 8000, seconds: null, batch: 512, learning_rate: 0.1, optimizer: adam}
checksums: {codebook.npz: sha256-aba21a3753490713cdf7e9383712eedc25f1d40ee297b7bb2503109778a2f162}
fingerprint: sha256-1a40c0dc43513ff1
