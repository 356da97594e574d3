id: eqnet_llr_quantizer
label: LLR Quantizer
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
  option_labels: [Automatic, Learned codebook, EQ-Net, Max-MI, Uniform]
- id: bits_per_llr
  label: Bits an LLR
  dtype: real
  default: '3'
- id: model
  label: Model (optional)
  dtype: string
  default: ''
  hide: ${ 'part' if method in ('auto', 'vector', 'eqnet') else 'all' }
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
- label: llr
  dtype: float

outputs:
- label: packed
  dtype: byte

asserts:
- ${ 1 <= streams <= 64 }
- ${ 0 < bits_per_llr <= 8 }
- ${ 1 <= threads <= 256 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.llr_quantizer(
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
        threads=${threads},
        tuning='${tuning}',
    )

documentation: >-
  Compresses soft bits, to store them or to send them to a decoder elsewhere.


  llr: a plain float stream in the detector's order, before any descrambling. packed: bytes, in
  chunks that name the model and carry a CRC; a File Sink stores them. Tags ride along, and come out
  of the LLR Dequantizer on the LLRs that had them.


  A Function Probe on "status" gives the packed bit rate, and what it saves.


  Method: Automatic takes the best one for the link, and works for every link.


  Bits an LLR: the rate of the packed bits. Model: a folder or a name from "eqnet models"; empty
  picks the shipped model for the link.


  Link: the ID of a Link block, which then takes the place of the fields that it holds.


  Threads: 1 to 256. Tuning: Throughput uses buffers of a few MB and large calls. Latency keeps GNU
  Radio's small buffers. A chunk holds 4,096 channel uses, or 256 with Latency.

file_format: 1
