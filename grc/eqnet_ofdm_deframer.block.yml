id: eqnet_ofdm_deframer
label: OFDM Deframer
category: '[EQ-Net]/OFDM'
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
- id: payload
  label: Payload
  dtype: enum
  default: blocks
  options: [blocks, packets]
  option_labels: [HARQ blocks, Packets (NOS)]
- id: modulation
  label: Modulation
  dtype: string
  default: 64qam
  options: [qpsk, 16qam, 64qam, 256qam, 1024qam]
  option_labels: [QPSK, 16-QAM, 64-QAM, 256-QAM, 1024-QAM]
  hide: ${ 'none' if payload == 'blocks' and not link else 'all' }
- id: code
  label: Code
  dtype: string
  default: wifi-648-1/2
  options: [wifi-648-1/2, wifi-648-2/3, wifi-648-3/4, wifi-648-5/6, wifi-1296-1/2, wifi-1296-2/3,
    wifi-1296-3/4, wifi-1296-5/6, wifi-1944-1/2, wifi-1944-2/3, wifi-1944-3/4, wifi-1944-5/6,
    dvbs2-16200-1/4, dvbs2-16200-1/3, dvbs2-16200-2/5, dvbs2-16200-1/2, dvbs2-16200-3/5,
    dvbs2-16200-2/3, dvbs2-16200-3/4, dvbs2-16200-4/5, dvbs2-16200-5/6, dvbs2-16200-8/9,
    dvbs2-64800-1/4, dvbs2-64800-1/3, dvbs2-64800-2/5, dvbs2-64800-1/2, dvbs2-64800-3/5,
    dvbs2-64800-2/3, dvbs2-64800-3/4, dvbs2-64800-4/5, dvbs2-64800-5/6, dvbs2-64800-8/9,
    dvbs2-64800-9/10, nr, polar]
  hide: ${ 'none' if payload == 'blocks' and not link else 'all' }
- id: k
  label: Information Bits
  dtype: int
  default: '480'
  hide: ${ 'none' if payload == 'blocks' and not link and code in ('nr', 'polar') else 'all' }
- id: n
  label: Coded Bits
  dtype: int
  default: '960'
  hide: ${ 'none' if payload == 'blocks' and not link and code in ('nr', 'polar') else 'all' }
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
- id: check
  label: Choices
  dtype: ${ __import__('gnuradio').eqnet._tried('link', vars()) }
  default: None
  hide: all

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
  vlen: ${ receivers * (link.streams if link else streams) }
- label: noise_var
  dtype: float
- domain: message
  id: report
  optional: true
- domain: message
  id: constellation
  optional: true
- domain: message
  id: channel
  optional: true

asserts:
- ${ 1 <= (link.streams if link else streams) <= 4 }
- ${ (1 if payload == 'packets' else link.streams if link else streams) <= receivers <= 16 }
- ${ 1 <= slots <= 2048 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.ofdm_deframer(
        % if link():
        link=${link},
        % elif payload == 'packets':
        streams=${streams},
        % else:
        streams=${streams},
        modulation=${modulation},
        % if code() in ('nr', 'polar'):
        code='{}-{}-{}'.format(${code}, ${k}, ${n}),
        % else:
        code=${code},
        % endif
        % endif
        % if payload == 'packets':
        slots=${slots},
        % endif
        receivers=${receivers},
        tuning='${tuning}',
    )

documentation: >-
  The receiver's front end. It finds the frames of an OFDM Framer with the same settings, undoes DC,
  carrier and clock offsets, and estimates the channel and the noise.


  rx: samples, a stream for each of 1 to 16 antennas. UHD's rx_time tags bring them back in step
  after an overflow. y, h (row by row) and noise_var: for a MIMO Detector or a NOS Decoder.
  report: for a Link Monitor.
  constellation and channel: five PDUs a second, for a Constellation Sink and a Time Sink in message
  mode. The channel is |H| in dB: 52 subcarriers for each pair of antennas.


  Each frame's first y has the tags frame_start, snr_db, carrier_offset (in subcarrier spacings),
  clock_offset_ppm and conditioning_db, and "harq" for blocks. A Function Probe on "status" gives
  them as text.


  Link: the ID of a Link block, which then takes the place of the fields that it holds.


  Tuning: Throughput uses buffers of a few MB and large calls. Latency keeps GNU Radio's small
  buffers.

file_format: 1
