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
  option_labels: [As SigMF or WAV says, Raw float32, Raw int16, Raw int8, Raw uint8]
- id: other_paths
  label: Files of More Antennas
  dtype: raw
  default: '[]'
  hide: ${ 'none' if other_paths else 'part' }
- id: link_rate
  label: Output Rate (0 keeps it)
  dtype: real
  default: '0'
  hide: ${ 'none' if link_rate else 'part' }
- id: offset
  label: Offset (Hz)
  dtype: real
  default: '0'
  hide: ${ 'none' if offset else 'part' }
- id: recorded_rate
  label: Recorded Rate (0 as stated)
  dtype: real
  default: '0'
  hide: ${ 'none' if recorded_rate else 'part' }

outputs:
- label: out
  dtype: complex
  multiplicity: ${ channels }

asserts:
- ${ path != '' }
- ${ 1 <= channels <= 16 }
- ${ isinstance(other_paths, (list, tuple)) }
- ${ link_rate >= 0 and recorded_rate >= 0 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.recording_source(
        path=${path},
        channels=${channels},
        % if sample_format != 'sigmf':
        sample_format='${sample_format}',
        % endif
        other_paths=${other_paths},
        link_rate=${link_rate} or None,
        offset=${offset},
        recorded_rate=${recorded_rate} or None,
    )

documentation: >-
  Plays a SigMF recording (.sigmf-meta, .sigmf-data, .sigmf-collection or a .sigmf archive), I and Q
  in a WAV file, or a raw file of interleaved I and Q. It is read as it plays, and not throttled.


  Files of More Antennas: a list of names, where each antenna has a file of its own. Output Rate:
  the link's sample rate, to which a faster recording is resampled. Offset: how far the link lies
  above the recording's centre. Recorded Rate: the rate of a raw file, which states none.


  out: a stream for each of 1 to 16 channels, with integers scaled so that full scale is 1. Where
  the recorder dropped samples, output 0 has an rx_gap tag. A file that is cut off or altered is
  logged.

file_format: 1
