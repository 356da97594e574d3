id: eqnet_recording_source
label: Recording Source
category: '[EQ-Net]/Radios'
flags: [python]

parameters:
- id: path
  label: File
  dtype: file_open
  default: ''
- id: channels
  label: Channels
  dtype: int
  default: '2'
- id: sample_format
  label: Samples
  dtype: enum
  default: sigmf
  options: [sigmf, cf32_le, ci16_le, ci8, cu8]
  option_labels: [As SigMF says, Raw float32, Raw int16, Raw int8, Raw uint8]

outputs:
- label: out
  dtype: complex
  multiplicity: ${ channels }

asserts:
- ${ path != '' }
- ${ 1 <= channels <= 16 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.recording_source(
        path=${path},
        channels=${channels},
        % if sample_format != 'sigmf':
        sample_format='${sample_format}',
        % endif
    )

documentation: >-
  Plays a SigMF recording (.sigmf-meta, .sigmf-data or a .sigmf archive), or a raw file of
  interleaved I and Q. It is read as it plays, and not throttled.


  out: a stream for each of 1 to 16 channels, with integers scaled so that full scale is 1. Where
  the recorder dropped samples, output 0 has an rx_gap tag. A file that is cut off or altered is
  logged.

file_format: 1
