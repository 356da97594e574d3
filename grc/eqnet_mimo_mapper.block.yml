id: eqnet_mimo_mapper
label: MIMO Mapper
category: '[EQ-Net]/MIMO'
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
  dtype: ${ __import__('gnuradio').eqnet._tried('constellation', vars()) }
  default: None
  hide: all

inputs:
- label: bits
  dtype: byte

outputs:
- label: x
  dtype: complex
  vlen: ${ link.streams if link else streams }

asserts:
- ${ 1 <= streams <= 64 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.mimo_mapper(
        % if link():
        link=${link},
        % else:
        streams=${streams},
        modulation=${modulation},
        % endif
        tuning='${tuning}',
    )

documentation: >-
  Maps bits to one QAM symbol for each transmit antenna, with the labels of TS 38.211 and unit mean
  energy for each stream.


  bits: one bit to a byte, most significant first, stream 0 first. Unpack bytes with Unpack K Bits.


  x: a vector of Streams symbols (1 to 64) for each channel use.


  Link: the ID of a Link block, which then takes the place of the fields that it holds.


  Tuning: Throughput uses buffers of a few MB and large calls. Latency keeps GNU Radio's small
  buffers.

file_format: 1
