title: 2×2 64-QAM on CDL-A, which the model was not trained on
# A codeword is one OFDM symbol across 17 MHz, with a channel of its own.
channel: {name: cdl-a, delay_spread: 100e-9, subcarriers: 54}
snr_db: {start: 17, stop: 25}
reference: exact
stop: {errors: 600, blocks: 20000}
compare:
  exact: {detector: exact}
  eqnet: {detector: eqnet}
  lmmse: {detector: lmmse}
  eqnet, 3 bits: {detector: exact, quantizer: eqnet}
  eqnet detector, 3 bits: {detector: eqnet, quantizer: eqnet}
