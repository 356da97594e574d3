id: eqnet_nos_encoder
label: NOS Encoder
category: '[EQ-Net]/NOS'
flags: [python]

parameters:
- id: bits
  label: Packet Bits
  dtype: int
  default: '64'
- id: streams
  label: Streams
  dtype: int
  default: '4'
- id: crc
  label: CRC
  dtype: enum
  default: crc11
  options: [crc11, crc6, none]
  option_labels: [CRC-11, CRC-6, None]
- id: model
  label: Model (optional)
  dtype: string
  default: ''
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
  dtype: ${ __import__('gnuradio').eqnet._tried('nos', vars()) }
  default: None
  hide: all

inputs:
- domain: message
  id: pdus

outputs:
- label: x
  dtype: complex
  vlen: ${ streams }
- domain: message
  id: refused
  optional: true

asserts:
- ${ bits in (32, 48, 64) or (len(model) > 0 and 1 <= bits <= 192) }
- ${ 1 <= streams <= 8 }
- ${ len(model) > 0 or bits % max(streams, 1) == 0 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.nos_encoder(
        bits=${bits},
        streams=${streams},
        crc='${crc}',
        model=${model},
        tuning='${tuning}',
    )

documentation: >-
  Sends each PDU as one short packet of the learned MIMO-NOS code.


  pdus: the payload as a big-endian number in the fewest bytes. With CRC-11, packets of 32, 48 and
  64 bits take 3, 5 and 7 bytes, the first at most 31. Any other PDU is logged with the size that
  fits and goes to refused, as does one that finds 100,000 others waiting.


  x: for each slot a vector of one sample a stream, of unit mean power. A packet starts with the tag
  packet_len, and the PDU's metadata as tags.


  Packet Bits: 32, 48 or 64, the CRC included, or the size of your own Model (a folder, or a name
  from "eqnet models"). Streams: 1 to 8, and a divisor of the bits. A packet lasts bits / streams
  slots.


  Tuning: Throughput uses buffers of a few MB and large calls. Latency keeps GNU Radio's small
  buffers.

file_format: 1
