id: eqnet_ofdm_transmitter
label: OFDM Transmitter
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
- id: modulation
  label: Modulation
  dtype: string
  default: 64qam
  options: [qpsk, 16qam, 64qam, 256qam, 1024qam, auto]
  option_labels: [QPSK, 16-QAM, 64-QAM, 256-QAM, 1024-QAM, Automatic (needs feedback)]
  hide: ${ 'all' if link else 'none' }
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
  hide: ${ 'all' if link or modulation == 'auto' else 'none' }
- id: k
  label: Information Bits
  dtype: int
  default: '480'
  hide: ${ 'none' if not link and modulation != 'auto' and code in ('nr', 'polar') else 'all' }
- id: n
  label: Coded Bits
  dtype: int
  default: '960'
  hide: ${ 'none' if not link and modulation != 'auto' and code in ('nr', 'polar') else 'all' }
- id: payload
  label: Payload
  dtype: enum
  default: bytes
  options: [bytes, pdus]
  option_labels: [Byte stream, Packets (PDUs)]
  hide: part
- id: queue_bytes
  label: Queue (bytes)
  dtype: int
  default: 4 * 2**20
  hide: ${ 'part' if payload == 'pdus' else 'all' }
- id: feedback
  label: Feedback
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: [None (repeat blindly), ACK and NACK]
- id: max_attempts
  label: Most Attempts
  dtype: int
  default: '1'
- id: redundancy
  label: Redundancy
  dtype: real
  default: '0'
  hide: ${ 'none' if redundancy else 'all' if feedback or payload == 'pdus' else 'part' }
- id: processes
  label: HARQ Processes
  dtype: int
  default: '1024'
  hide: part
- id: timeout
  label: Timeout (s)
  dtype: real
  default: '2'
  hide: ${ 'part' if feedback else 'all' }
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
- label: bytes
  dtype: byte
  hide: ${ payload == 'pdus' }
- domain: message
  id: pdus
  hide: ${ payload != 'pdus' }
- domain: message
  id: feedback
  optional: true
- domain: message
  id: answer
  optional: true
  hide: ${ payload != 'pdus' and not feedback }

outputs:
- label: tx
  dtype: complex
  multiplicity: ${ link.streams if link else streams }

asserts:
- ${ 1 <= (link.streams if link else streams) <= 4 }
- ${ link or code not in ('nr', 'polar') or 40 <= k < n }
- ${ link or modulation != 'auto' or feedback }
- ${ 0 <= redundancy <= (0 if feedback or payload == 'pdus' else 1) }
- ${ 1 <= queue_bytes <= 2**32 }
- ${ 1 <= max_attempts <= 16 }
- ${ 1 <= processes <= 65536 }
- ${ timeout > 0 }
- ${ 1 <= symbols <= 2048 }
- ${ 0 <= gap <= 2**20 and 0 <= tail <= 2**20 }
- ${ 0 < amplitude <= 1 }
- ${ timed_rate >= 0 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.ofdm_transmitter(
        % if link():
        link=${link},
        % else:
        streams=${streams},
        modulation=${modulation},
        % if code() in ('nr', 'polar'):
        code='{}-{}-{}'.format(${code}, ${k}, ${n}),
        % else:
        code=${code},
        % endif
        % endif
        % if payload == 'pdus':
        payload='pdus',
        queue_bytes=${queue_bytes},
        % endif
        feedback=${feedback},
        max_attempts=${max_attempts},
        redundancy=${redundancy},
        processes=${processes},
        timeout=${timeout},
        symbols=${symbols},
        gap=${gap},
        amplitude=${amplitude},
        length_tag=${length_tag},
        timed_rate=${timed_rate},
        tail=${tail},
        tuning='${tuning}',
    )

documentation: >-
  A whole MIMO-OFDM transmitter: HARQ, the code, the mapper and the framer. It works at any sample
  rate. Every frame names its link, so an OFDM Receiver needs no matching settings.


  bytes: the data, such as a File Sender's. pdus: in their place, with the payload Packets, PDUs of 1
  to 65,535 bytes; one that finds the Queue full is dropped and counted. tx: samples, a stream for
  each of 1 to 4 antennas. feedback: the ACKs of the OFDM Receiver at the other end. answer: the
  feedback of the OFDM Receiver at this end, which is sent over the air.


  Link: the ID of a Link block, which takes the place of Streams, Modulation and Code. The modulation
  "auto" chooses all three from the receiver's reports; Streams is then the number of antennas.


  Most Attempts: 1 to 16. With no feedback every block is sent that often, and the receiver combines
  the copies. Redundancy: with no feedback, the share of repair data to add to a byte stream, such as
  0.2. HARQ Processes: blocks in flight. Timeout: after this long with no answer they are sent again.


  Symbols a Frame: 1 to 2048 data symbols of 80 samples. Gap: zeros after each frame. RMS Amplitude:
  on each antenna; peaks are limited to 0.99. Length Tag: on each frame of output 0.


  A Radio Sink needs neither of the next two, which are for the stock sinks. Timed Bursts: the sample
  rate, to add tx_time tags by this computer's clock, which a USRP needs to start its antennas
  together. Tail: zeros after the last frame, for radios that send only full buffers.


  Tuning: Throughput uses buffers of a few MB and large calls. Latency keeps GNU Radio's small
  buffers.

file_format: 1
