id: eqnet_mimo_channel
label: MIMO Channel
category: '[EQ-Net]/MIMO'
flags: [python]

parameters:
- id: link
  label: Link
  dtype: raw
  default: ''
  hide: ${ 'none' if link else 'part' }
- id: streams
  label: Streams
  dtype: int
  default: '2'
  hide: ${ 'all' if link else 'none' }
- id: receivers
  label: Receive Antennas
  dtype: int
  default: '2'
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '20'
- id: channel
  label: Channel
  dtype: enum
  default: rayleigh
  options: [awgn, rayleigh, etu, tdl-a, tdl-b, tdl-c, tdl-d, tdl-e, cdl-a, cdl-b, cdl-c, cdl-d,
    cdl-e, file]
  option_labels: [AWGN, Rayleigh, ETU, TDL-A, TDL-B, TDL-C, TDL-D, TDL-E, CDL-A, CDL-B, CDL-C,
    CDL-D, CDL-E, Measured (file)]
- id: path
  label: Channel File
  dtype: file_open
  default: ''
  hide: ${ 'none' if channel == 'file' else 'all' }
- id: axes
  label: File Axes (optional)
  dtype: string
  default: ''
  hide: ${ 'part' if channel == 'file' else 'all' }
- id: variable
  label: File Variable (optional)
  dtype: string
  default: ''
  hide: ${ 'part' if channel == 'file' else 'all' }
- id: coherence
  label: Coherence (uses)
  dtype: int
  default: '1'
  hide: ${ 'part' if channel.startswith(('rayleigh', 'file')) else 'all' }
- id: delay_spread
  label: Delay Spread (s)
  dtype: real
  default: 100e-9
  hide: ${ 'part' if channel.startswith(('tdl', 'cdl')) else 'all' }
- id: doppler
  label: Doppler (Hz)
  dtype: real
  default: '0'
  hide: ${ 'part' if channel.startswith(('etu', 'tdl', 'cdl')) else 'all' }
- id: tx_correlation
  label: Transmit Correlation
  dtype: real
  default: '0'
  hide: ${ 'part' if channel.startswith(('rayleigh', 'etu', 'tdl')) else 'all' }
- id: rx_correlation
  label: Receive Correlation
  dtype: real
  default: '0'
  hide: ${ 'part' if channel.startswith(('rayleigh', 'etu', 'tdl')) else 'all' }
- id: estimate_error
  label: Estimate Error
  dtype: real
  default: '0'
  hide: part
- id: seed
  label: Seed
  dtype: int
  default: '0'
  hide: part
- id: tuning
  label: Tuning
  category: Performance
  dtype: enum
  default: throughput
  options: [throughput, latency]
  option_labels: [Throughput, Latency]
  hide: part

inputs:
- label: x
  dtype: complex
  vlen: ${ link.streams if link else streams }
- domain: message
  id: snr_db
  optional: true

outputs:
- label: y
  dtype: complex
  vlen: ${ receivers }
- label: h
  dtype: complex
  vlen: ${ receivers * (link.streams if link else streams) }
  optional: true
- label: noise_var
  dtype: float
  optional: true

asserts:
- ${ 1 <= streams <= 256 and 1 <= receivers <= 256 }
- ${ snr_db >= -300 }
- ${ channel != 'file' or path.lower().endswith(('.npz', '.npy', '.mat', '.dat', '.pcap')) }
- ${ coherence >= 1 and seed >= 0 }
- ${ 0 <= delay_spread <= 1e-3 and 0 <= doppler <= 1e5 }
- ${ 0 <= tx_correlation <= 1 and 0 <= rx_correlation <= 1 }
- ${ 0 <= estimate_error <= 100 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.mimo_channel(
        % if link():
        link=${link},
        % else:
        streams=${streams},
        % endif
        receivers=${receivers},
        snr_db=${snr_db},
        % if channel == 'file':
        channel=${path},
        axes=${axes} or None,
        variable=${variable} or None,
        % else:
        channel='${channel}',
        % endif
        % if channel.startswith(('rayleigh', 'file')):
        coherence=${coherence},
        % endif
        % if channel.startswith(('tdl', 'cdl')):
        delay_spread=${delay_spread},
        % endif
        % if channel.startswith(('etu', 'tdl', 'cdl')):
        doppler=${doppler},
        % endif
        % if channel.startswith(('rayleigh', 'etu', 'tdl')):
        tx_correlation=${tx_correlation},
        % endif
        % if channel.startswith(('rayleigh', 'etu', 'tdl')):
        rx_correlation=${rx_correlation},
        % endif
        estimate_error=${estimate_error},
        seed=${seed},
        tuning='${tuning}',
    )
  callbacks:
  - set_snr_db(${snr_db})

documentation: >-
  A MIMO channel with noise, y = Hx + n, with one matrix for each channel use. The same seed gives
  the same stream.


  x: a vector of one symbol a stream. y: a vector of one sample a receive antenna. h: the matrix
  that the receiver is told, row by row (receive × streams). noise_var: the variance of one complex
  noise sample; connect h before it.


  SNR: in dB at one receive antenna, so noise_var = streams · 10^(−SNR/10). It can change while the
  graph runs, from a variable or as a number sent to snr_db.


  Channel: ETU, TDL and CDL are the 3GPP multipath profiles, walked across the subcarriers. A
  channel file is .npz, .npy or .mat; give File Axes, such as snapshot,subcarrier,receive,transmit,
  where its shape is ambiguous.


  Coherence: channel uses for which a matrix is held. Correlation: 0 to 1, between neighbouring
  antennas. Estimate Error: variance of the error in each entry of h.


  Link: the ID of a Link block, which then takes the place of the fields that it holds.


  Tuning: Throughput uses buffers of a few MB and large calls. Latency keeps GNU Radio's small
  buffers.

file_format: 1
