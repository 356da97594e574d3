kind: ofdm
title: 2×2 64-QAM OFDM at 1 MS/s on a channel that moves
sample_rate: 1e6
channel: {name: tdl-a, delay_spread: 600e-9}
snr_db: [15.5, 17, 18.5, 21]
reference: known channel
target_bler: 0.1
counted: 123
stop: {errors: 12300, blocks: 12300}
batch: 1230
compare:
  known channel: {known: true, passes: 8}
  estimated: {passes: 4}
cases:
  10 Hz, flat: {impairments: {moving_hz: 10}}
  100 Hz, flat: {impairments: {moving_hz: 100}}
  200 Hz, flat: {impairments: {moving_hz: 200}}
  40 Hz, three echoes: {impairments: {moving_hz: 40, moving_echoes: 3}}
  100 Hz, three echoes: {impairments: {moving_hz: 100, moving_echoes: 3}}
  200 Hz, three echoes: {impairments: {moving_hz: 200, moving_echoes: 3}}
  100 Hz, three echoes and nothing still:
    impairments: {moving_hz: 100, moving_echoes: 3, moving_share: 1}
  100 Hz, all of TDL-A moving:
    channel: {name: tdl-a, delay_spread: 600e-9, doppler: 100}
    snr_db: [17, 18.5, 21, 24]
