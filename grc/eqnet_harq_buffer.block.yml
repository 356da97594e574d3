id: eqnet_harq_buffer
label: HARQ Buffer
category: '[EQ-Net]/HARQ'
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
  options: [qpsk, 16qam, 64qam, 256qam, 1024qam]
  option_labels: [QPSK, 16-QAM, 64-QAM, 256-QAM, 1024-QAM]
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
  hide: ${ 'all' if link else 'none' }
- id: k
  label: Information Bits
  dtype: int
  default: '480'
  hide: ${ 'none' if not link and code in ('nr', 'polar') else 'all' }
- id: n
  label: Coded Bits
  dtype: int
  default: '960'
  hide: ${ 'none' if not link and code in ('nr', 'polar') else 'all' }
- id: rnti
  label: RNTI
  dtype: int
  default: '1'
  hide: ${ 'part' if not link and code == 'nr' else 'all' }
- id: scrambling_id
  label: Scrambling ID
  dtype: int
  default: '1'
  hide: ${ 'part' if not link and code == 'nr' else 'all' }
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
  hide: ${ 'none' if quantizer != 'none' else 'all' }
- id: model
  label: Model (optional)
  dtype: string
  default: ''
  hide: ${ 'part' if quantizer in ('auto', 'vector', 'eqnet') else 'all' }
- id: limit_bytes
  label: Buffer Limit (bytes)
  dtype: int
  default: 16 * 2**20
  hide: part
- id: decoder
  label: Decoder
  dtype: enum
  default: layered
  options: [layered, sum-product]
  option_labels: [Layered, Sum-product]
  hide: ${ 'part' if not link and code != 'polar' else 'all' }
- id: iterations
  label: Most Iterations
  dtype: int
  default: '50'
  hide: ${ 'part' if not link and code != 'polar' else 'all' }
- id: list_size
  label: List Size
  dtype: int
  default: '16'
  hide: ${ 'part' if not link and code == 'polar' else 'all' }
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
- id: check
  label: Choices
  dtype: ${ __import__('gnuradio').eqnet._tried('link quantizer', vars()) }
  default: None
  hide: all

inputs:
- label: llr
  dtype: float

outputs:
- label: bytes
  dtype: byte
- domain: message
  id: feedback
  optional: true

asserts:
- ${ not link or link.crc }
- ${ 1 <= streams <= 64 }
- ${ link or code not in ('nr', 'polar') or 0 < k < n }
- ${ link or code != 'polar' or (20 <= k <= 1012 and k + 11 < n <= (1087 if k >= 360 else 8192)) }
- ${ link or code != 'nr' or (0 <= rnti <= 65535 and 0 <= scrambling_id <= 1023) }
- ${ link or code not in ('nr', 'polar') or k >= 40 }
- ${ 0 < bits_per_llr <= 8 }
- ${ 0 <= limit_bytes <= 2**36 }
- ${ iterations >= 1 and 1 <= list_size <= 4096 }
- ${ 1 <= threads <= 256 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.harq_buffer(
        % if link():
        link=${link},
        % else:
        streams=${streams},
        modulation=${modulation},
        code=${code},
        % if code() in ('nr', 'polar'):
        k=${k},
        n=${n},
        % endif
        % if code() == 'nr':
        rnti=${rnti},
        scrambling_id=${scrambling_id},
        % endif
        % if code() == 'polar':
        list_size=${list_size},
        % else:
        decoder='${decoder}',
        iterations=${iterations},
        % endif
        % endif
        quantizer='${quantizer}',
        bits_per_llr=${bits_per_llr},
        % if quantizer in ('auto', 'vector', 'eqnet'):
        model=${model},
        % endif
        limit_bytes=${limit_bytes},
        threads=${threads},
        tuning='${tuning}',
    )

documentation: >-
  Decodes the blocks of a HARQ Transmitter with the same streams, modulation and code. A failed
  block's soft bits wait as compressed bytes, and are combined with its retransmission.


  llr: the detector's floats, with the transmitter's "harq" tags. bytes: the good blocks, in order;
  the first byte after a loss has a "harq_gap" tag with the number of bytes lost. feedback: ACKs and
  NACKs.


  Bits an LLR: the rate of the packed bits. Model: a folder or a name from "eqnet models"; empty
  picks the shipped model for the link.


  Buffer Limit: past it, the newest blocks' soft bits are evicted first. A Function Probe on
  "status" gives the counters and the memory in use.


  Link: the ID of a Link block, which then takes the place of the fields that it holds.


  Threads: 1 to 256. Tuning: Throughput uses buffers of a few MB and large calls. Latency keeps GNU
  Radio's small buffers.

file_format: 1
