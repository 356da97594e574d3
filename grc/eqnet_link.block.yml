id: eqnet_link
label: Link
category: '[EQ-Net]/Link'
flags: [show_id, python, not_dsp, disable_bypass]

parameters:
- id: streams
  label: Streams
  dtype: int
  default: '2'
- id: modulation
  label: Modulation
  dtype: string
  default: 64qam
  options: [qpsk, 16qam, 64qam, 256qam, 1024qam, bpsk, 8psk, 16apsk, 32apsk]
  option_labels: [QPSK, 16-QAM, 64-QAM, 256-QAM, 1024-QAM, BPSK, 8PSK, 16APSK 3/4, 32APSK 3/4]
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
- id: rnti
  label: RNTI
  dtype: int
  default: '1'
  hide: ${ 'part' if code == 'nr' else 'all' }
- id: scrambling_id
  label: Scrambling ID
  dtype: int
  default: '1'
  hide: ${ 'part' if code == 'nr' else 'all' }
- id: decoder
  label: Decoder
  dtype: enum
  default: layered
  options: [layered, sum-product]
  option_labels: [Layered, Sum-product]
  hide: ${ 'all' if code.startswith('polar') else 'part' }
- id: iterations
  label: Most Iterations
  dtype: int
  default: '50'
  hide: ${ 'all' if code.startswith('polar') else 'part' }
- id: list_size
  label: List Size
  dtype: int
  default: '16'
  hide: ${ 'part' if code.startswith('polar') else 'all' }
- id: crc
  label: CRC-32
  dtype: bool
  default: 'True'
  hide: ${ 'part' if crc else 'none' }

value: ${ eqnet.make_link(streams, modulation, code, crc=crc,
  **(dict(k=k, n=n) if code in ('nr', 'polar') else {}),
  **(dict(rnti=rnti, scrambling_id=scrambling_id) if code == 'nr' else {}),
  **(dict(list_size=list_size) if code.startswith('polar')
  else dict(decoder=str(decoder), iterations=iterations))) }

templates:
  imports: from gnuradio import eqnet
  # Companion orders variables by the bare names in this text, and while it loads a file it still
  # quotes a variable in a text field. The comment shows it those names.
  var_make: |-
    self.${id} = ${id} = eqnet.make_link(  # ${no_quotes(str(modulation))}, ${no_quotes(str(code))}
        ${streams},
        ${modulation},
        ${code},
        % if str(crc) != 'True':
        crc=${crc},
        % endif
        % if code() in ('nr', 'polar'):
        k=${k},
        n=${n},
        % endif
        % if code() == 'nr':
        rnti=${rnti},
        scrambling_id=${scrambling_id},
        % endif
        % if str(code()).startswith('polar'):
        list_size=${list_size},
        % else:
        decoder='${decoder}',
        iterations=${iterations},
        % endif
    )

documentation: >-
  Describes a link once: its streams, modulation and code. Type this block's ID into the Link field
  of the other blocks, which then need none of these fields.


  Code: the LDPC codes of 802.11n and DVB-S2 (with BCH) by length and rate, a 5G NR transport block,
  or the 5G uplink polar code (20 to 1012 information bits). NR's coded bits must fill whole channel
  uses.


  CRC-32: HARQ and the OFDM link need it in every block. Without it a block is a bare codeword, as
  the Channel Encoder and Channel Decoder take it.


  The link is fixed once the flowgraph runs. Other fields can use its values.
  With the ID "link", they are link.streams, link.modulation,
  link.bits_per_symbol, link.payload_bytes and link.uses, the channel uses of one block.

file_format: 1
