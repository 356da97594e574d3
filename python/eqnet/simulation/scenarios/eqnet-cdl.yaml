title: 2×2 64-QAM on CDL-A, which no model was trained on
# A codeword is one OFDM symbol across 17 MHz, with a channel of its own.
channel: {name: cdl-a, delay_spread: 100e-9, subcarriers: 54}
snr_db: {start: 16, stop: 24, step: 2}
reference: exact
stop: {errors: 300, blocks: 10000}
compare:
  exact: {detector: exact}
  eqnet: {detector: eqnet}
  eqnet-paper: {detector: eqnet-paper, snr_db: {start: 18, stop: 30, step: 2}}
  lmmse: {detector: lmmse}
  eqnet, 3 bits: {detector: exact, quantizer: eqnet}
  eqnet detector, 3 bits: {detector: eqnet, quantizer: eqnet}
