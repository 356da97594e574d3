format: 1
name: nos-32-random
kind: nos
link: {bits: 32}
snr_db: [5.0, 5.0]
details:
  streams: 4
  receivers: 4
  correlation_db:
    sent: {between_rms: -9.0, between_peak: -2.6, within_rms: -9.0, within_peak: -2.9}
    received: {between_rms: -7.5, between_peak: 2.6, within_rms: -7.5, within_peak: 1.3}
seed: 0
training_seconds: 0.0
recipe:
  format: 1
  kind: nos
  name: nos-32-random
  seed: 0
  method: direct
  layers: 4
  words: 256
  length: null
  streams: 4
  receivers: 4
  snr_db: 5.0
  keep_decoder: true
  schedule: {steps: 0, seconds: null, batch: 1024, learning_rate: 0.005, optimizer: adam}
checksums: {codebook.npz: sha256-f213551c1cee1c7589c69cabd2b99f059d1edb36e72810cd4f27a1f2e13651fb}
fingerprint: sha256-6267c76ad9cc1ad5
