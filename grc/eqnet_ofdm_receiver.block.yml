id: eqnet_ofdm_receiver
label: OFDM Receiver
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
  hide: ${ 'all' if link or modulation == 'auto' else 'none' }
- id: receivers
  label: Receive Antennas
  dtype: int
  default: '2'
- id: modulation
  label: Modulation
  dtype: string
  default: auto
  options: [auto, qpsk, 16qam, 64qam, 256qam, 1024qam]
  option_labels: [From the headers, QPSK, 16-QAM, 64-QAM, 256-QAM, 1024-QAM]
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
- id: detector
  label: Detector
  dtype: enum
  default: auto
  options: [auto, eqnet, eqnet-paper, oampnet2, exact, maxlog, kbest, ep, ep-pairs, lmmse, mmse-sic,
    zf-sic, hard-sic, hard-zf-sic]
  option_labels: [Automatic, EQ-Net, EQ-Net (paper), OAMP-Net2, Exact log-MAP, Max-log, K-best, EP,
    EP with pairs, LMMSE, MMSE-SIC, ZF-SIC, Hard MMSE-SIC, Hard ZF-SIC]
- id: detector_model
  label: Detector Model (optional)
  dtype: string
  default: ''
  hide: ${ 'part' if detector in ('auto', 'eqnet', 'eqnet-paper', 'oampnet2') else 'all' }
- id: passes
  label: Passes
  dtype: int
  default: '4'
  hide: part
- id: quantizer
  label: Quantizer
  dtype: enum
  default: auto
  options: [auto, vector, eqnet, max-mi, uniform, none]
  option_labels: [Automatic, Learned codebook, EQ-Net, Max-MI, Uniform, None (float32)]
- id: bits_per_llr
  label: Bits an LLR
  dtype: real
  default: '3'
  hide: ${ 'part' if quantizer != 'none' else 'all' }
- id: quantizer_model
  label: Quantizer Model (optional)
  dtype: string
  default: ''
  hide: ${ 'part' if quantizer in ('auto', 'vector', 'eqnet') else 'all' }
- id: limit_bytes
  label: Buffer Limit (bytes)
  dtype: int
  default: 16 * 2**20
  hide: part
- id: refill
  label: Refill From Loops
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'none' if refill else 'part' }
- id: threads
  label: Threads
  category: Performance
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
  dtype: ${ __import__('gnuradio').eqnet._tried('link detector quantizer', vars()) }
  default: None
  hide: all

inputs:
- label: rx
  dtype: complex
  multiplicity: ${ receivers }

outputs:
- label: bytes
  dtype: byte
  optional: true
- domain: message
  id: pdus
  optional: true
- domain: message
  id: feedback
  optional: true
- domain: message
  id: heard
  optional: true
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
- ${ 1 <= streams <= 4 }
- ${ (link.streams if link else 1 if modulation == 'auto' else streams) <= receivers <= 16 }
- ${ link or code not in ('nr', 'polar') or 40 <= k < n }
- ${ 1 <= passes <= 64 }
- ${ 0 < bits_per_llr <= 8 }
- ${ 0 <= limit_bytes <= 2**36 }
- ${ 0 <= threads <= 256 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.ofdm_receiver(
        % if link():
        link=${link},
        % elif modulation() != 'auto':
        streams=${streams},
        modulation=${modulation},
        % if code() in ('nr', 'polar'):
        code='{}-{}-{}'.format(${code}, ${k}, ${n}),
        % else:
        code=${code},
        % endif
        % endif
        receivers=${receivers},
        detector='${detector}',
        % if detector in ('auto', 'eqnet', 'eqnet-paper', 'oampnet2'):
        detector_model=${detector_model},
        % endif
        passes=${passes},
        quantizer='${quantizer}',
        % if quantizer in ('auto', 'vector', 'eqnet'):
        quantizer_model=${quantizer_model},
        % endif
        bits_per_llr=${bits_per_llr},
        limit_bytes=${limit_bytes},
        refill=${refill},
        threads=${threads},
        tuning='${tuning}',
    )

documentation: >-
  A whole MIMO-OFDM receiver: it finds the frames of an OFDM Transmitter, learns their link from the
  headers, estimates the channel, detects, decodes and combines. Given a Link or a Modulation, it
  takes only the frames of that link.


  rx: samples, a stream for each of 1 to 16 antennas. bytes: the good blocks of a byte stream, in
  order, for a File Receiver. pdus: the packets of a transmitter that sends packets: whole, once and
  in order.


  feedback: ACKs and channel reports for the transmitter at the other end. To send them over the air,
  connect it to "answer" of the transmitter at this end, and connect heard, which gives the other
  end's, to that transmitter's "feedback".


  report: for a Link Monitor. constellation and channel: five PDUs a second, for stock plots. The
  channel is |H| in dB: 52 subcarriers for each pair of antennas. Function Probes on "status" and
  "error_status" give the measurements, the likely cause of failures and the error rate as text.


  Passes: how often a block that fails is estimated, detected and decoded, at most. Quantizer and
  Bits an LLR: how failed blocks are stored. Models: a folder or a name; empty picks the shipped one.
  Refill From Loops: a transmission that is repeated fills its gaps. Such bytes come out of order,
  with tags that a File Receiver follows.


  Threads: 0 for one on each core. Tuning: Throughput uses buffers of a few MB and large calls.
  Latency keeps GNU Radio's small buffers.

file_format: 1
