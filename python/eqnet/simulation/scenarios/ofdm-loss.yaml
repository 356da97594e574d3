kind: ofdm
title: 2×2 64-QAM OFDM on TDL-A, 30 ns, with everything estimated
channel: {name: tdl-a, delay_spread: 30e-9}
snr_db: [18, 19.5, 21]
reference: known channel
counted: 123
stop: {errors: 73800, blocks: 73800}
batch: 3690
compare:
  known channel: {known: true, passes: 8}
  estimated: {passes: 4}
  estimated, with offsets:
    passes: 4
    impairments:
      carrier_offset: 1
      clock_offset_ppm: 40
      dc_offset_db: -15
      delay: 37.5
      gain_db: -60
  known channel, one pass of exact: {known: true, detector: exact}
  estimated, one pass of exact: {detector: exact, reference: "known channel, one pass of exact"}
