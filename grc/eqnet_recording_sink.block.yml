id: eqnet_recording_sink
label: Recording Sink
category: '[EQ-Net]/Radios'
flags: [python]

parameters:
- id: path
  label: File (.sigmf-meta)
  dtype: file_save
  default: ''
- id: channels
  label: Channels
  dtype: int
  default: '2'
- id: sample_rate
  label: Sample Rate
  dtype: real
  default: 1e6
- id: frequency
  label: Frequency (Hz)
  dtype: real
  default: '0'
  hide: part

inputs:
- label: in
  dtype: complex
  multiplicity: ${ channels }

asserts:
- ${ path.lower().endswith('.sigmf-meta') }
- ${ 1 <= channels <= 16 }
- ${ sample_rate > 0 and frequency >= 0 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.recording_sink(
        path=${path},
        channels=${channels},
        sample_rate=${sample_rate},
        frequency=${frequency},
    )

documentation: >-
  Writes a SigMF recording of interleaved cf32_le samples. The samples go to the .sigmf-data file of
  the same name, and the checksum is added when the flowgraph stops. An older recording of that
  name stays until then.


  in: a stream for each of 1 to 16 channels. Frequency: the centre frequency to note, or 0 for none.

file_format: 1
