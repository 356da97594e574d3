id: eqnet_ofdm_receiver
label: OFDM Receiver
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
- id: modulation
  label: Modulation
  dtype: enum
  default: 64qam
  options: [qpsk, 16qam, 64qam, 256qam, 1024qam]
  option_labels: [QPSK, 16-QAM, 64-QAM, 256-QAM, 1024-QAM]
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
- id: k
  label: Information Bits
  dtype: int
  default: '480'
  hide: ${ 'none' if code in ('nr', 'polar') else 'all' }
- id: n
  label: Coded Bits
  dtype: int
  default: '960'
  hide: ${ 'none' if code in ('nr', 'polar') else 'all' }
- id: detector
  label: Detector
  dtype: enum
  default: eqnet
  options: [eqnet, exact, maxlog, kbest, ep, ep-pairs, lmmse, mmse-sic, zf-sic]
  option_labels: [EQ-Net, Exact, Max-log, K-best, EP, EP with pairs, LMMSE, MMSE-SIC, ZF-SIC]
- id: detector_model
  label: Detector Model (optional)
  dtype: string
  default: ''
  hide: ${ 'part' if detector == 'eqnet' else 'all' }
- id: quantizer
  label: Quantizer
  dtype: enum
  default: eqnet
  options: [eqnet, max-mi, uniform, none]
  option_labels: [EQ-Net, Max-MI, Uniform, None (float32)]
- id: bits_per_llr
  label: Bits an LLR
  dtype: real
  default: '3'
  hide: ${ 'none' if quantizer != 'none' else 'all' }
- id: quantizer_model
  label: Quantizer Model (optional)
  dtype: string
  default: ''
  hide: ${ 'part' if quantizer == 'eqnet' else 'all' }
- id: limit_bytes
  label: Buffer Limit (bytes)
  dtype: int
  default: 16 * 2**20
  hide: part
- id: threads
  label: Threads
  category: Performance
  dtype: int
  default: '1'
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
- label: rx
  dtype: complex
  multiplicity: ${ receivers }

outputs:
- label: bytes
  dtype: byte
- domain: message
  id: feedback
  optional: true
- domain: message
  id: constellation
  optional: true
- domain: message
  id: channel
  optional: true

asserts:
- ${ 1 <= streams <= 4 }
- ${ streams <= receivers <= 16 }
- ${ code not in ('nr', 'polar') or 40 <= k < n }
- ${ code != 'polar' or (k <= 1012 and k + 11 < n <= (1087 if k >= 360 else 8192)) }
- ${ code != 'nr' or n % max(1, streams * (dict(qpsk=2).get(modulation) or int(modulation[:-3]).bit_length() - 1)) == 0 }
- ${ 0 < bits_per_llr <= 8 }
- ${ 0 <= limit_bytes <= 2**36 }
- ${ 1 <= threads <= 256 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.ofdm_receiver(
        streams=${streams},
        receivers=${receivers},
        modulation='${modulation}',
        % if code in ('nr', 'polar'):
        code='${code}-{}-{}'.format(${k}, ${n}),
        % else:
        code='${code}',
        % endif
        detector='${detector}',
        % if detector == 'eqnet':
        detector_model=${detector_model},
        % endif
        quantizer='${quantizer}',
        % if quantizer == 'eqnet':
        quantizer_model=${quantizer_model},
        % endif
        bits_per_llr=${bits_per_llr},
        limit_bytes=${limit_bytes},
        threads=${threads},
        tuning='${tuning}',
    )

documentation: >-
  A whole MIMO-OFDM receiver, for an OFDM Transmitter with the same streams, modulation and code:
  the front end, the detector and the HARQ buffer.


  rx: samples, a stream for each of 1 to 16 antennas. UHD's rx_time tags bring them back in step
  after an overflow. bytes: the good blocks, in order, for a File Receiver. feedback: ACKs and
  NACKs. constellation and channel: five PDUs a second, for plots. The first suits a Constellation
  Sink in message mode. The channel is |H| in dB: 52 subcarriers for each pair of antennas.


  Function Probes on "signal_status" and "error_status" give the SNR, the offsets and the block
  error rate as text.


  Quantizer and Bits an LLR: how failed blocks are stored. Models: a folder or a name; empty picks
  the shipped one. Threads: 1 to 256. Tuning: Throughput uses buffers of a few MB and large calls.
  Latency keeps GNU Radio's small buffers.

file_format: 1
