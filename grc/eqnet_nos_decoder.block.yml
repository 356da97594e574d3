id: eqnet_nos_decoder
label: NOS Decoder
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
- id: receivers
  label: Receive Antennas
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
- id: noise_var
  label: Noise Variance
  dtype: real
  default: '1.0'
  hide: part
- id: decoder
  label: Decoder
  dtype: enum
  default: kbest
  options: [kbest, neural]
  option_labels: [Looped K-best, One-shot neural]
  hide: part
- id: list_size
  label: Longest List
  dtype: int
  default: '256'
  hide: ${ 'part' if decoder == 'kbest' else 'all' }
- id: grow
  label: Start Short
  dtype: bool
  default: 'True'
  hide: ${ 'part' if decoder == 'kbest' else 'all' }
- id: loops
  label: Loops
  dtype: raw
  default: None
  hide: ${ 'part' if decoder == 'kbest' else 'all' }
- id: sorting
  label: Sorting
  dtype: enum
  default: per-branch
  options: [per-branch, per-layer]
  option_labels: [Per branch, Per layer]
  hide: ${ 'part' if decoder == 'kbest' else 'all' }
- id: score
  label: Score
  dtype: enum
  default: whitened
  options: [whitened, paper]
  option_labels: [Whitened, The paper's]
  hide: ${ 'part' if decoder == 'kbest' else 'all' }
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
  dtype: ${ __import__('gnuradio').eqnet._tried('nos', vars()) }
  default: None
  hide: all

inputs:
- label: y
  dtype: complex
  vlen: ${ receivers }
- label: h
  dtype: complex
  vlen: ${ receivers * streams }
- label: noise_var
  dtype: float
  optional: true
- domain: message
  id: noise_var
  optional: true

outputs:
- label: ok
  dtype: byte
  optional: true
- domain: message
  id: pdus
  optional: true
- domain: message
  id: failed
  optional: true

asserts:
- ${ bits in (32, 48, 64) or (len(model) > 0 and 1 <= bits <= 192) }
- ${ 1 <= streams <= 8 }
- ${ len(model) > 0 or bits % max(streams, 1) == 0 }
- ${ 1 <= receivers <= 256 }
- ${ noise_var >= 0 }
- ${ 1 <= list_size <= 4096 }
- ${ loops is None or loops in range(257) }
- ${ 1 <= threads <= 256 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.nos_decoder(
        bits=${bits},
        streams=${streams},
        receivers=${receivers},
        crc='${crc}',
        noise_var=${noise_var},
        model=${model},
        decoder='${decoder}',
        list_size=${list_size},
        grow=${grow},
        loops=${loops},
        sorting='${sorting}',
        score='${score}',
        threads=${threads},
        tuning='${tuning}',
    )
  callbacks:
  - set_noise_var(${noise_var})

documentation: >-
  Detects and decodes the packets of the NOS Encoder, on any number of receive antennas (1 to 256).


  y: for each slot a vector of one sample a receive antenna. h: the matrix row by row (receive ×
  streams). Packets follow each other with no gap, and the channel must hold for a whole packet.


  pdus: good packets. Their metadata has packet (a count from 0), confidence (the estimated
  probability that it is right), residual (the mean of |y - Hx|²) and list_size. failed: the same
  metadata, with no bytes, for every other packet. ok: a byte for each packet, 1 if good.


  Packet Bits: 32, 48 or 64, the CRC included, or the size of your own Model (a folder, or a name
  from "eqnet models"). Streams: 1 to 8, and a divisor of the bits. A packet lasts bits / streams
  slots.


  Noise Variance: of one complex sample. It can change while the graph runs, from a variable or as a
  message. The noise_var stream, if connected, overrides it.


  Decoder: the neural one needs a Model that holds it, such as nos-32-paper, and that model's
  antennas. Longest List: K, 1 to 4096. With Start Short, a packet gets lists of 2, 16, 64 and so on
  until it is good. Loops: how many layers are chosen again, 0 to 256; None is every layer once.


  Threads: 1 to 256. Tuning: Throughput uses large buffers and calls. Latency keeps GNU Radio's
  small buffers.

file_format: 1
