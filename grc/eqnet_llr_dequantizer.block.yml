id: eqnet_llr_dequantizer
label: LLR Dequantizer
category: '[EQ-Net]/Soft Bits'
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
- id: method
  label: Method
  dtype: enum
  default: auto
  options: [auto, vector, eqnet, max-mi, uniform]
  option_labels: [As the stream names, Learned codebook, EQ-Net, Max-MI, Uniform]
- id: bits_per_llr
  label: Bits an LLR
  dtype: real
  default: '3'
  hide: ${ 'all' if method == 'auto' else 'none' }
- id: model
  label: Model (optional)
  dtype: string
  default: ''
  hide: ${ 'part' if method in ('auto', 'vector', 'eqnet') else 'all' }
- id: live
  label: Live Stream
  dtype: bool
  default: 'False'
  hide: ${ 'none' if live else 'part' }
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
  dtype: ${ __import__('gnuradio').eqnet._tried('quantizer', vars()) }
  default: None
  hide: all

inputs:
- label: packed
  dtype: byte

outputs:
- label: llr
  dtype: float

asserts:
- ${ 1 <= streams <= 64 }
- ${ 0 < bits_per_llr <= 8 }
- ${ 1 <= threads <= 256 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.llr_dequantizer(
        % if link():
        link=${link},
        % else:
        streams=${streams},
        modulation=${modulation},
        % endif
        method='${method}',
        bits_per_llr=${bits_per_llr},
        % if method in ('auto', 'vector', 'eqnet'):
        model=${model},
        % endif
        live=${live},
        threads=${threads},
        tuning='${tuning}',
    )

documentation: >-
  Restores the soft bits that an LLR Quantizer packed, and their tags. It follows the method, size
  and model that the stream names, unless Method insists on one. A stream that is damaged, cut off
  or of another link ends the flowgraph with an error.


  packed: bytes from the start of the quantizer's stream. llr: a plain float stream of ln P(1)/P(0).


  Live Stream: for a network. The block may then join the stream anywhere. After a break it says so,
  tags the next LLR "llr_gap" and reads on from the next whole chunk. A Function Probe on "status"
  gives the packed bit rate, and what it saves.


  Bits an LLR: the rate of the packed bits. Model: a folder or a name from "eqnet models"; empty
  picks the shipped model for the link.


  Link: the ID of a Link block, which then takes the place of the fields that it holds.


  Threads: 1 to 256. Tuning: Throughput uses buffers of a few MB and large calls. Latency keeps GNU
  Radio's small buffers.

file_format: 1
