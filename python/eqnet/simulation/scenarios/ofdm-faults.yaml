kind: ofdm
title: 2×2 64-QAM OFDM at 1 MS/s, with interference and the faults of radios
sample_rate: 1e6
channel: {name: tdl-a, delay_spread: 600e-9}
snr_db: [16, 17.5, 19, 22]
reference: known channel
target_bler: 0.1
counted: 123
stop: {errors: 12300, blocks: 12300}
batch: 1230
compare:
  known channel: {known: true, passes: 8}
  estimated: {passes: 4}
cases:
  crystals 50 ppm apart at 2.4 GHz:
    impairments: {carrier_offset: 7.68, clock_offset_ppm: 50, dc_offset_db: -15}
  phase noise: {impairments: {phase_noise_deg: 1.5}}
  a tone as strong as the signal: {impairments: {tone_db: 0}}
  a neighbour, on three antennas:
    {receivers: 3, snr_db: [15.5, 17, 18.5, 22], impairments: {neighbour_db: -5}}
  I and Q swapped: {impairments: {iq_swap: true, carrier_offset: 0.3}}
  uneven I and Q at the receiver: &dense
    modulation: 256qam
    code: wifi-1944-5/6
    counted: 54
    stop: {errors: 5400, blocks: 5400}
    batch: 540
    snr_db: [29, 31, 33]
    impairments: {iq_gain_db: 1, iq_phase_deg: 5, carrier_offset: 0.3}
  uneven I and Q at the transmitter:
    <<: *dense
    impairments: {tx_iq_gain_db: 1, tx_iq_phase_deg: 5, carrier_offset: 0.3}
  gain steps of 3 dB: {snr_db: [18, 19.5, 21, 24], impairments: {gain_step_db: -3}}
  antennas 50 Hz apart: {impairments: {antenna_offset_hz: 50}}
  a sample dropped in every third frame: {impairments: {drop_samples: 1, drop_every: 33001}}
  many at once:
    receivers: 3
    snr_db: [15.5, 17, 18.5, 22]
    impairments:
      moving_hz: 30
      moving_echoes: 3
      carrier_offset: 5.2
      clock_offset_ppm: 30
      dc_offset_db: -15
      tone_db: 0
      neighbour_db: -5
      iq_swap: true
      iq_gain_db: 0.5
      iq_phase_deg: 3
