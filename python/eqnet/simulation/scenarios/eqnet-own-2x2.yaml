# Give measured channels with --channel FILE. Without it, an indoor profile stands in.
title: 2×2 64-QAM indoors
receivers: 2
channel: {name: tdl-a, delay_spread: 30e-9, subcarriers: 54}
search: true
snr_db: {start: 10, stop: 40}
reference: exact
batch: 200
stop: {errors: 4000, blocks: 4000}
compare:
  exact: {detector: exact}
  eqnet: {detector: eqnet}
  ep-pairs: {detector: ep-pairs}
  lmmse: {detector: lmmse}
  vector, 3 bits: {detector: exact, quantizer: vector}
  eqnet, 3 bits: {detector: exact, quantizer: eqnet}
  max-mi, 3 bits: {detector: exact, quantizer: max-mi}
cases:
  Rate 1/2: {}
  Rate 3/4: {code: wifi-648-3/4}
  Rate 5/6: {code: wifi-648-5/6}
