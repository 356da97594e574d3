kind: ofdm
title: 2×2 64-QAM OFDM on TDL-A, 30 ns, with everything estimated
channel: {name: tdl-a, delay_spread: 30e-9}
snr_db: [18, 19.5, 21, 22.5]
reference: known channel
stop: {errors: 6000, blocks: 6000}
batch: 200
compare:
  known channel: {detector: exact, known: true}
  estimated: {detector: exact}
  estimated, with offsets:
    detector: exact
    impairments: &offsets
      carrier_offset: 1
      clock_offset_ppm: 40
      dc_offset_db: -15
      delay: 37.5
      gain_db: -60
  estimated, with offsets, EQ-Net: {detector: eqnet, impairments: *offsets}
