# Give measured channels with --channel FILE. Without it, an indoor profile stands in.
title: 3×2 64-QAM indoors
receivers: 3
channel: {name: tdl-a, delay_spread: 30e-9, subcarriers: 54}
snr_db: {start: 13, stop: 20}
reference: exact
stop: {errors: 600, blocks: 20000}
compare:
  exact: {detector: exact}
  eqnet: {detector: eqnet}
  lmmse: {detector: lmmse}
  eqnet, 3 bits: {detector: exact, quantizer: eqnet}
  eqnet detector, 3 bits: {detector: eqnet, quantizer: eqnet}
