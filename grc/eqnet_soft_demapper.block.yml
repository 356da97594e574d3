id: eqnet_soft_demapper
label: Soft Demapper
category: '[EQ-Net]/Soft Bits'
flags: [python]

parameters:
- id: link
  label: Link
  dtype: raw
  default: ''
  hide: ${ 'none' if link else 'part' }
- id: modulation
  label: Modulation
  dtype: string
  default: 256qam
  options: [bpsk, qpsk, 8psk, 16qam, 64qam, 256qam, 1024qam, 16apsk-2/3, 16apsk, 16apsk-4/5,
    16apsk-5/6, 16apsk-8/9, 16apsk-9/10, 32apsk, 32apsk-4/5, 32apsk-5/6, 32apsk-8/9, 32apsk-9/10,
    custom]
  option_labels: [BPSK, QPSK, 8PSK, 16-QAM, 64-QAM, 256-QAM, 1024-QAM, 16APSK 2/3, 16APSK 3/4,
    16APSK 4/5, 16APSK 5/6, 16APSK 8/9, 16APSK 9/10, 32APSK 3/4, 32APSK 4/5, 32APSK 5/6, 32APSK 8/9,
    32APSK 9/10, Object or points]
  hide: ${ 'all' if link else 'none' }
- id: constellation
  label: Constellation
  dtype: raw
  default: '[1, 1j, -1j, -1]'
  hide: ${ 'part' if not link and modulation == 'custom' else 'all' }
- id: method
  label: Method
  dtype: enum
  default: llrnet
  options: [llrnet, exact, maxlog]
  option_labels: [LLRnet, Exact log-MAP, Max-log]
- id: estimate_noise
  label: Estimate Noise
  dtype: enum
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'none' if estimate_noise == 'True' else 'part' }
- id: noise_var
  label: Noise Variance
  dtype: real
  default: '0.01'
  hide: ${ 'part' if estimate_noise == 'True' else 'none' }
- id: clip
  label: Clip Level
  dtype: real
  default: '0'
  hide: part
- id: train
  label: Train on the Spot
  dtype: enum
  default: 'False'
  options: ['False', 'True']
  option_labels: [Only with no model, Always]
  hide: ${ 'part' if method == 'llrnet' else 'all' }
- id: model
  label: Model (optional)
  dtype: string
  default: ''
  hide: ${ 'part' if (method, train) == ('llrnet', 'False') else 'all' }
- id: activation
  label: Activation
  category: Training
  dtype: enum
  default: relu
  options: [relu, tanh]
  option_labels: [ReLU, tanh]
  hide: &fitted ${ 'part' if method == 'llrnet' and (train == 'True' or modulation == 'custom') else 'all' }
- id: target
  label: Target
  category: Training
  dtype: enum
  default: exact
  options: [exact, maxlog]
  option_labels: [Exact log-MAP, Max-log]
  hide: *fitted
- id: symbols
  label: Symbols
  category: Training
  dtype: int
  default: '150'
  hide: *fitted
- id: retrain
  label: When the SNR Moves
  category: Training
  dtype: enum
  default: 'True'
  options: ['True', 'False']
  option_labels: [Train again, Use the target]
  hide: *fitted
- id: threads
  label: Threads
  category: Performance
  dtype: int
  default: '1'
  hide: ${ 'all' if estimate_noise == 'True' else 'part' }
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
  dtype: ${ __import__('gnuradio').eqnet._tried('demapper', vars()) }
  default: None
  hide: all

inputs:
- label: in
  dtype: complex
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
- ${ noise_var >= 0 and clip >= 0 }
- ${ 20 <= symbols <= 10000 }
- ${ 1 <= threads <= 256 }
- ${ modulation != 'custom' or hasattr(constellation, 'points') or len(constellation) in [2**bits for bits in range(1, 13)] }
- ${ modulation != 'custom' or hasattr(constellation, 'points') or len(set(constellation)) == len(constellation) }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.soft_demapper(
        % if link():
        link=${link},
        % elif modulation() == 'custom':
        modulation=${constellation},
        % else:
        modulation=${modulation},
        % endif
        method='${method}',
        noise_var=${noise_var},
        estimate_noise=${estimate_noise},
        % if method == 'llrnet':
        % if train == 'True':
        train=True,
        % else:
        model=${model},
        % endif
        activation='${activation}',
        target='${target}',
        symbols=${symbols},
        retrain=${retrain},
        % endif
        clip=${clip},
        threads=${threads},
        tuning='${tuning}',
    )
  callbacks:
  - set_noise_var(${noise_var})
  - set_clip(${clip})

documentation: >-
  True LLRs from equalised symbols, by LLRnet, exact log-MAP or max-log. It goes where the stock
  Constellation Soft Decoder stood.


  in: symbols at the constellation's scale; the named ones have unit mean energy. llr: a plain float
  stream of ln P(1)/P(0), most significant bit first. A NaN or infinite symbol gives zeros.


  Constellation: a stock Constellation Object, or a list of 2 to 4096 distinct points in the order
  of their labels. Their number must be a power of two.


  Noise Variance: of one complex sample. It can change while the graph runs, from a variable or as a
  message. Estimate Noise starts from it, and then follows the last 4096 symbols. The noise_var
  stream, if connected, overrides both with one value for each symbol.


  Clip Level: the largest LLR, or 0 for no limit. GNU Radio's own decoders need one: about 20 for
  LDPC, and 2.6 for the convolutional decoder.


  Model: a folder or a name from "eqnet models"; empty picks the shipped one. Where there is none,
  LLRnet trains in the background on 20 to 10000 received Symbols. The Target method demaps until a
  fit has passed its test.


  Link: the ID of a Link block, which then gives the modulation.


  Threads: 1 to 256. Tuning: Throughput uses buffers of a few MB and large calls. Latency keeps GNU
  Radio's small buffers.

file_format: 1
