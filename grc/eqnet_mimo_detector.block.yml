id: eqnet_mimo_detector
label: MIMO Detector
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
- id: receivers
  label: Receive Antennas
  dtype: int
  default: '2'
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
  options: [auto, eqnet, eqnet-paper, oampnet2, exact, maxlog, kbest, ep, ep-pairs, lmmse, mmse-sic,
    zf-sic, hard-sic, hard-zf-sic]
  option_labels: [Automatic, EQ-Net, EQ-Net (paper), OAMP-Net2, Exact log-MAP, Max-log, K-best, EP,
    EP with pairs, LMMSE, MMSE-SIC, ZF-SIC, Hard MMSE-SIC, Hard ZF-SIC]
- id: noise_var
  label: Noise Variance
  dtype: real
  default: '0.05'
  hide: part
- id: k
  label: List Size
  dtype: int
  default: '64'
  hide: ${ 'part' if method == 'kbest' else 'all' }
- id: iterations
  label: Iterations
  dtype: int
  default: '4'
  hide: ${ 'part' if method == 'ep' else 'all' }
- id: demapper
  label: Demapper
  dtype: enum
  default: exact
  options: [exact, maxlog, llrnet]
  option_labels: [Exact, Max-log, LLRnet]
  hide: ${ 'part' if method == 'lmmse' else 'all' }
- id: model
  label: Model (optional)
  dtype: string
  default: ''
  hide: ${ 'part' if method.startswith(('auto', 'eqnet', 'oamp')) or (method, demapper) == ('lmmse', 'llrnet') else 'all' }
- id: clip
  label: Clip Level
  dtype: real
  default: '0'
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
  dtype: ${ __import__('gnuradio').eqnet._tried('detector', vars()) }
  default: None
  hide: all

inputs:
- label: y
  dtype: complex
  vlen: ${ receivers }
- label: h
  dtype: complex
  vlen: ${ receivers * (link.streams if link else streams) }
- label: noise_var
  dtype: float
  optional: true
- domain: message
  id: noise_var
  optional: true

outputs:
- label: llr
  dtype: float

asserts:
- ${ 1 <= streams <= 64 }
- ${ (link.streams if link else streams) <= receivers <= 256 }
- ${ noise_var >= 0 and clip >= 0 }
- ${ 1 <= k <= 4096 and 1 <= iterations <= 100 }
- ${ 1 <= threads <= 256 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.mimo_detector(
        % if link():
        link=${link},
        % else:
        streams=${streams},
        modulation=${modulation},
        % endif
        receivers=${receivers},
        method='${method}',
        noise_var=${noise_var},
        % if method == 'kbest':
        k=${k},
        % endif
        % if method == 'ep':
        iterations=${iterations},
        % endif
        % if method == 'lmmse':
        demapper='${demapper}',
        % endif
        % if method.startswith(('auto', 'eqnet', 'oamp')) or (method, demapper) == ('lmmse', 'llrnet'):
        model=${model},
        % endif
        clip=${clip},
        threads=${threads},
        tuning='${tuning}',
    )
  callbacks:
  - set_noise_var(${noise_var})
  - set_clip(${clip})

documentation: >-
  Soft bits from y = Hx + n, by EQ-Net or a classical method. It needs at least as many receive
  antennas as streams (1 to 64).


  y: a vector of one sample a receive antenna. h: the matrix row by row (receive × streams). llr: a
  plain float stream of ln P(1)/P(0), stream 0 first. A use that holds NaN or infinity gives zeros.


  Noise Variance: of one complex sample. It can change while the graph runs, from a variable or as a
  message. The noise_var stream, if connected, overrides it with one value for each use.


  Method: Automatic takes the fastest one that loses almost nothing, and works for every link.
  EQ-Net serves 1 to 8 streams of any square QAM. EQ-Net (paper) is the paper's network with no
  classical help; it, OAMP-Net2 and the hard SICs are there for comparison. List Size: 1 to 4,096.
  Iterations: 1 to 100.


  Model: a folder or a name from "eqnet models"; empty picks the shipped model for the link.


  Clip Level: the largest LLR, or 0 for no limit. GNU Radio's own decoders need one: the
  convolutional decoder saturates at 2.65, and the LDPC decoder fails near 100.


  Link: the ID of a Link block, which then takes the place of the fields that it holds.


  Threads: 1 to 256. Tuning: Throughput uses buffers of a few MB and large calls. Latency keeps GNU
  Radio's small buffers.

file_format: 1
