id: eqnet_ofdm_framer
label: OFDM Framer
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
- id: symbols
  label: Symbols a Frame
  category: Frame
  dtype: int
  default: '128'
  hide: part
- id: gap
  label: Gap (samples)
  category: Frame
  dtype: int
  default: '160'
  hide: part
- id: amplitude
  label: RMS Amplitude
  category: Frame
  dtype: real
  default: '0.25'
  hide: part
- id: length_tag
  label: Length Tag
  category: Frame
  dtype: string
  default: packet_len
  hide: part
- id: timed_rate
  label: Timed Bursts at (samples/s)
  category: Frame
  dtype: real
  default: '0'
  hide: ${ 'none' if timed_rate else 'part' }
- id: tail
  label: Tail (samples)
  category: Frame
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
- id: check
  label: Choices
  dtype: ${ __import__('gnuradio').eqnet._tried('link', vars()) }
  default: None
  hide: all

inputs:
- label: x
  dtype: complex
  vlen: ${ link.streams if link else streams }

outputs:
- label: tx
  dtype: complex
  multiplicity: ${ link.streams if link else streams }

asserts:
- ${ 1 <= (link.streams if link else streams) <= 4 }
- ${ link or code not in ('nr', 'polar') or 40 <= k < n }
- ${ 1 <= slots <= 2048 }
- ${ 1 <= symbols <= 2048 }
- ${ 0 <= gap <= 2**20 and 0 <= tail <= 2**20 }
- ${ 0 < amplitude <= 1 }
- ${ timed_rate >= 0 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.ofdm_framer(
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
        symbols=${symbols},
        gap=${gap},
        amplitude=${amplitude},
        length_tag=${length_tag},
        timed_rate=${timed_rate},
        tail=${tail},
        tuning='${tuning}',
    )

documentation: >-
  Puts channel uses into frames with 802.11n's training fields and a header.


  x: a vector of one symbol a stream. tx: samples, a stream for each of 1 to 4 antennas.


  Payload: HARQ blocks come from a HARQ Transmitter through a MIMO Mapper, with their tags. Packets
  need no tags, and each stays on one subcarrier. For NOS, Slots is bits / streams; with 1 slot, any
  stream of symbols is carried.


  Link: the ID of a Link block, which takes the place of Streams, Modulation and Code.


  Symbols a Frame: 1 to 2048 data symbols of 80 samples. Gap: zeros after each frame. RMS Amplitude:
  on each antenna; peaks are limited to 0.99. Length Tag: on each frame of output 0.


  A Radio Sink needs neither of the next two, which are for the stock sinks. Timed Bursts: the sample
  rate, to add tx_time tags by this computer's clock, which a USRP needs to start its antennas
  together. Tail: zeros after the last frame, for radios that send only full buffers.


  Tuning: Throughput uses buffers of a few MB and large calls. Latency keeps GNU Radio's small
  buffers.

file_format: 1
