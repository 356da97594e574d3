id: eqnet_ofdm_deframer
label: OFDM Deframer
category: '[EQ-Net]/OFDM'
flags: [python]

parameters:
- id: streams
  label: Streams
  dtype: int
  default: '2'
- id: receivers
  label: Receive Antennas
  dtype: int
  default: '2'
- id: payload
  label: Payload
  dtype: enum
  default: blocks
  options: [blocks, packets]
  option_labels: [HARQ blocks, Packets (NOS)]
- id: modulation
  label: Modulation
  dtype: enum
  default: 64qam
  options: [qpsk, 16qam, 64qam, 256qam, 1024qam]
  option_labels: [QPSK, 16-QAM, 64-QAM, 256-QAM, 1024-QAM]
  hide: ${ 'none' if payload == 'blocks' else 'all' }
- id: code
  label: Code
  dtype: enum
  default: wifi-648-1/2
  options: [wifi-648-1/2, wifi-648-2/3, wifi-648-3/4, wifi-648-5/6, wifi-1296-1/2, wifi-1296-2/3,
    wifi-1296-3/4, wifi-1296-5/6, wifi-1944-1/2, wifi-1944-2/3, wifi-1944-3/4, wifi-1944-5/6,
    dvbs2-16200-1/4, dvbs2-16200-1/3, dvbs2-16200-2/5, dvbs2-16200-1/2, dvbs2-16200-3/5,
    dvbs2-16200-2/3, dvbs2-16200-3/4, dvbs2-16200-4/5, dvbs2-16200-5/6, dvbs2-16200-8/9,
    dvbs2-64800-1/4, dvbs2-64800-1/3, dvbs2-64800-2/5, dvbs2-64800-1/2, dvbs2-64800-3/5,
    dvbs2-64800-2/3, dvbs2-64800-3/4, dvbs2-64800-4/5, dvbs2-64800-5/6, dvbs2-64800-8/9,
    dvbs2-64800-9/10, nr, polar]
  hide: ${ 'none' if payload == 'blocks' else 'all' }
- id: k
  label: Information Bits
  dtype: int
  default: '480'
  hide: ${ 'none' if payload == 'blocks' and code in ('nr', 'polar') else 'all' }
- id: n
  label: Coded Bits
  dtype: int
  default: '960'
  hide: ${ 'none' if payload == 'blocks' and code in ('nr', 'polar') else 'all' }
- id: slots
  label: Slots a Packet
  dtype: int
  default: '16'
  hide: ${ 'none' if payload == 'packets' else 'all' }
- id: tuning
  label: Tuning
  category: Performance
  dtype: enum
  default: throughput
  options: [throughput, latency]
  option_labels: [Throughput, Latency]
  hide: part

inputs:
- label: rx
  dtype: complex
  multiplicity: ${ receivers }

outputs:
- label: y
  dtype: complex
  vlen: ${ receivers }
- label: h
  dtype: complex
  vlen: ${ receivers * streams }
- label: noise_var
  dtype: float
- domain: message
  id: constellation
  optional: true
- domain: message
  id: channel
  optional: true

asserts:
- ${ 1 <= streams <= 4 }
- ${ (1 if payload == 'packets' else streams) <= receivers <= 16 }
- ${ 1 <= slots <= 2048 }
- ${ code not in ('nr', 'polar') or 40 <= k < n }
- ${ code != 'polar' or (k <= 1012 and k + 11 < n <= (1087 if k >= 360 else 8192)) }
- ${ code != 'nr' or n % max(1, streams * (dict(qpsk=2).get(modulation) or int(modulation[:-3]).bit_length() - 1)) == 0 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.ofdm_deframer(
        streams=${streams},
        receivers=${receivers},
        % if payload == 'packets':
        slots=${slots},
        % else:
        modulation='${modulation}',
        % if code in ('nr', 'polar'):
        code='${code}-{}-{}'.format(${k}, ${n}),
        % else:
        code='${code}',
        % endif
        % endif
        tuning='${tuning}',
    )

documentation: >-
  The receiver's front end. It finds the frames of an OFDM Framer with the same settings, undoes DC,
  carrier and clock offsets, and estimates the channel and the noise.


  rx: samples, a stream for each of 1 to 16 antennas. UHD's rx_time tags bring them back in step
  after an overflow. y, h (row by row) and noise_var: for a MIMO Detector or a NOS Decoder.
  constellation and channel: five PDUs a second, for a Constellation Sink and a Time Sink in message
  mode. The channel is |H| in dB: 52 subcarriers for each pair of antennas.


  Each frame's first y has the tags frame_start, snr_db, carrier_offset (in subcarrier spacings),
  clock_offset_ppm and conditioning_db, and "harq" for blocks. A Function Probe on "status" gives
  them as text.


  Tuning: Throughput uses buffers of a few MB and large calls. Latency keeps GNU Radio's small
  buffers.

file_format: 1
