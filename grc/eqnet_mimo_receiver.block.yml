id: eqnet_mimo_receiver
label: MIMO Receiver
category: '[EQ-Net]/HARQ'
flags: [python]

parameters:
- id: link
  label: Link
  dtype: raw
  default: ''
- id: receivers
  label: Receive Antennas
  dtype: int
  default: '2'
- id: noise_var
  label: Noise Variance
  dtype: real
  default: '0.05'
- id: detector
  label: Detector
  dtype: enum
  default: auto
  options: [auto, eqnet, eqnet-paper, oampnet2, exact, maxlog, kbest, ep, ep-pairs, lmmse, mmse-sic,
    zf-sic, hard-sic, hard-zf-sic]
  option_labels: [Automatic, EQ-Net, EQ-Net (paper), OAMP-Net2, Exact log-MAP, Max-log, K-best, EP,
    EP with pairs, LMMSE, MMSE-SIC, ZF-SIC, Hard MMSE-SIC, Hard ZF-SIC]
- id: passes
  label: Passes
  dtype: int
  default: '4'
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
  hide: ${ 'part' if quantizer != 'none' else 'all' }
- id: detector_model
  label: Detector Model (optional)
  dtype: string
  default: ''
  hide: part
- id: quantizer_model
  label: Quantizer Model (optional)
  dtype: string
  default: ''
  hide: part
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
- id: check
  label: Choices
  dtype: ${ __import__('gnuradio').eqnet._tried('detector quantizer', vars()) }
  default: None
  hide: all

inputs:
- label: y
  dtype: complex
  vlen: ${ receivers }
- label: h
  dtype: complex
  vlen: ${ receivers * (link.streams if link else 2) }
- domain: message
  id: noise_var
  optional: true

outputs:
- label: bytes
  dtype: byte
- domain: message
  id: feedback
  optional: true

asserts:
- ${ (link.streams if link else 2) <= receivers <= 256 }
- ${ noise_var >= 0 }
- ${ 1 <= passes <= 64 }
- ${ 0 < bits_per_llr <= 8 }
- ${ 0 <= limit_bytes <= 2**36 }
- ${ 1 <= threads <= 256 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.mimo_receiver(
        % if link():
        link=${link},
        % endif
        receivers=${receivers},
        noise_var=${noise_var},
        detector='${detector}',
        passes=${passes},
        quantizer='${quantizer}',
        bits_per_llr=${bits_per_llr},
        detector_model=${detector_model},
        quantizer_model=${quantizer_model},
        limit_bytes=${limit_bytes},
        threads=${threads},
        tuning='${tuning}',
    )
  callbacks:
  - set_noise_var(${noise_var})

documentation: >-
  The MIMO Detector and the HARQ Buffer in one block. A block that fails to decode is detected again
  with what the decoder has learned, which gains up to about 1 dB.


  y: a vector of one sample a receive antenna, with the HARQ Transmitter's "harq" tags. h: the matrix
  row by row (receive × streams). bytes: the good blocks, in order; the first byte after a loss has a
  "harq_gap" tag with the number of bytes lost. feedback: ACKs and NACKs.


  Link: the ID of a Link block. Empty means two streams of 64-QAM with the code wifi-648-1/2.


  Noise Variance: of one complex sample. It can change while the graph runs, from a variable or as a
  message to noise_var.


  Passes: how often a block may be detected and decoded, from 1 to 64. A block that decodes at once
  costs nothing more.


  Quantizer, Bits an LLR and Buffer Limit: how failed attempts are stored, as in the HARQ Buffer. A
  model is a folder or a name from "eqnet models"; empty picks the shipped one.


  Threads: 1 to 256. Tuning: Throughput uses buffers of a few MB and large calls. Latency keeps GNU
  Radio's small buffers.

file_format: 1
