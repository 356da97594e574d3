format: 1
name: nos-32-paper-2x2
kind: nos
link: {bits: 32}
snr_db: [10.0, 10.0]
details:
  streams: 2
  receivers: 2
  correlation_db:
    sent: {between_rms: -17.8, between_peak: -11.1, within_rms: -6.1, within_peak: -2.3}
    received: {between_rms: -9.1, between_peak: -0.2, within_rms: -5.5, within_peak: 2.0}
seed: 0
training_seconds: 131.3
recipe:
  format: 1
  kind: nos
  name: nos-32-paper-2x2
  seed: 0
  method: paper
  layers: 4
  words: 256
  length: null
  streams: 2
  receivers: 2
  snr_db: 10.0
  keep_decoder: false
  schedule: {steps: 2500, seconds: null, batch: 256, learning_rate: 0.005, optimizer: adam}
checksums: {codebook.npz: sha256-de8a900253afa237a669e19290298721725c7cc165244d964b112abb467fe89d}
fingerprint: sha256-d3fd9dcc5c86d7ef
