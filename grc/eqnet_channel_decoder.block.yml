id: eqnet_channel_decoder
label: Channel Decoder
category: '[EQ-Net]/Coding'
flags: [python]

parameters:
- id: link
  label: Link
  dtype: raw
  default: ''
  hide: ${ 'none' if link else 'part' }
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
- id: bits_per_symbol
  label: Bits a Symbol
  dtype: int
  default: '2'
  hide: ${ 'part' if not link and code.startswith(('nr', 'dvbs2')) else 'all' }
- id: layers
  label: Layers
  dtype: int
  default: '1'
  hide: ${ 'part' if not link and code == 'nr' else 'all' }
- id: rv
  label: Redundancy Version
  dtype: int
  default: '0'
  hide: ${ 'part' if (link.code.name if link else code).startswith('nr') else 'all' }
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
  dtype: ${ __import__('gnuradio').eqnet._tried('code', vars()) }
  default: None
  hide: all

inputs:
- label: llr
  dtype: float

outputs:
- label: bits
  dtype: byte
- label: ok
  dtype: byte
  optional: true

asserts:
- ${ link or code not in ('nr', 'polar') or 0 < k < n }
- ${ link or code != 'polar' or (20 <= k <= 1012 and k + 11 < n <= (1087 if k >= 360 else 8192)) }
- ${ link or code != 'nr' or (0 <= rnti <= 65535 and 0 <= scrambling_id <= 1023) }
- ${ link or code != 'nr' or (1 <= bits_per_symbol <= 10 and layers >= 1 and 0 <= rv <= 3) }
- ${ link or code != 'nr' or n % max(1, bits_per_symbol * layers) == 0 }
- ${ link or not code.startswith('dvbs2') or 1 <= bits_per_symbol <= 5 }
- ${ iterations >= 1 and 1 <= list_size <= 4096 }
- ${ 1 <= threads <= 256 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.channel_decoder(
        % if link():
        link=${link},
        % else:
        code=${code},
        % if code() in ('nr', 'polar'):
        k=${k},
        n=${n},
        % endif
        % if code().startswith(('nr', 'dvbs2')):
        bits_per_symbol=${bits_per_symbol},
        % endif
        % if code() == 'nr':
        layers=${layers},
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
        threads=${threads},
        % if (link().code.name if link() else code()).startswith('nr'):
        rv=${rv},
        % endif
        tuning='${tuning}',
    )

documentation: >-
  Decodes n soft bits into k bits, and stops early on each word.


  llr: ln P(1)/P(0); NaN and infinity count as erasures. bits: one bit to a byte. ok: runs beside
  bits, 1 where the word decoded and 0 where it did not.


  Code: the LDPC codes of 802.11n and DVB-S2 (with BCH) by length and rate, a 5G NR transport block,
  or the 5G uplink polar code (20 to 1012 information bits). NR's coded bits must fill whole channel
  uses.


  Bits a Symbol picks the interleaver of NR (1 to 10) and of DVB-S2 (3, 4 and 5 for 8PSK, 16APSK and
  32APSK; none for 1 and 2). Redundancy Version: 0 to 3.


  Link: the ID of a Link block, which then takes the place of the fields that it holds.


  Threads: 1 to 256. Tuning: Throughput uses buffers of a few MB and large calls. Latency keeps GNU
  Radio's small buffers.

file_format: 1
