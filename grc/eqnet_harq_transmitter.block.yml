id: eqnet_harq_transmitter
label: HARQ Transmitter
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
- id: processes
  label: Processes
  dtype: int
  default: '1024'
  hide: part
- id: max_attempts
  label: Most Attempts
  dtype: int
  default: '4'
- id: feedback
  label: Feedback
  dtype: enum
  default: 'True'
  options: ['True', 'False']
  option_labels: [ACK and NACK, None (always repeat)]
  hide: part
- id: timeout
  label: Timeout (s)
  dtype: real
  default: '5'
  hide: ${ 'part' if feedback == 'True' else 'all' }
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
- domain: message
  id: feedback
  optional: ${ feedback == 'False' }
  hide: ${ feedback == 'False' }

outputs:
- label: bits
  dtype: byte

asserts:
- ${ not link or link.crc }
- ${ 1 <= streams <= 64 }
- ${ link or code not in ('nr', 'polar') or 0 < k < n }
- ${ link or code != 'polar' or (20 <= k <= 1012 and k + 11 < n <= (1087 if k >= 360 else 8192)) }
- ${ link or code != 'nr' or (0 <= rnti <= 65535 and 0 <= scrambling_id <= 1023) }
- ${ link or code not in ('nr', 'polar') or k >= 40 }
- ${ 1 <= processes <= 65536 and 1 <= max_attempts <= 16 }
- ${ timeout > 0 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.harq_transmitter(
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
        % endif
        processes=${processes},
        max_attempts=${max_attempts},
        feedback=${feedback},
        timeout=${timeout},
        tuning='${tuning}',
    )

documentation: >-
  Cuts bytes into blocks, adds a CRC-32, encodes, interleaves and scrambles them, and sends each
  again until a HARQ Buffer acknowledges it. An NR code sends a new redundancy version each time.


  bytes: any byte stream. bits: one to a byte, for a MIMO Mapper; a "harq" tag names the blocks of
  each burst. feedback: connect the HARQ Buffer's port of that name.


  Code: the LDPC codes of 802.11n and DVB-S2 (with BCH) by length and rate, a 5G NR transport block,
  or the 5G uplink polar code (20 to 1012 information bits). NR's coded bits must fill whole channel
  uses.


  Processes: blocks in flight, 1 to 65,536. More is faster, and fewer is quicker to respond. Most
  Attempts: 1 to 16, after which a block is lost; without feedback, every block is sent this often.
  Timeout: after this many seconds without any answer, the blocks in flight are sent again.


  Link: the ID of a Link block, which then takes the place of the fields that it holds.


  Tuning: Throughput uses buffers of a few MB and large calls. Latency keeps GNU Radio's small
  buffers.

file_format: 1
