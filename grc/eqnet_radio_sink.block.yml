id: eqnet_radio_sink
label: Radio Sink
category: '[EQ-Net]/Radios'
flags: [python]

parameters:
- id: radio
  label: Radio
  dtype: string
  default: 'zmq:tcp://127.0.0.1:5555'
- id: antennas
  label: Antennas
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
- id: gain
  label: Gain (dB)
  dtype: raw
  default: None
- id: port
  label: Port
  dtype: string
  default: ''
  hide: ${ 'none' if port else 'part' }
- id: clock_source
  label: Clock Source
  dtype: string
  default: ''
  hide: ${ 'none' if clock_source else 'part' }
- id: time_source
  label: Time Source
  dtype: string
  default: ''
  hide: ${ 'none' if time_source else 'part' }
- id: length_tag
  label: Length Tag
  dtype: string
  default: packet_len
  hide: part

inputs:
- label: in
  dtype: complex
  multiplicity: ${ antennas }

asserts:
- ${ radio.strip() != '' }
- ${ 1 <= antennas <= 16 }
- ${ sample_rate > 0 and frequency >= 0 }
- ${ frequency > 0 or radio.strip().lower().partition(':')[0] not in ('uhd', 'soapy') }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.radio_sink(
        radio=${radio},
        antennas=${antennas},
        sample_rate=${sample_rate},
        frequency=${frequency} or None,
        gain=${gain},
        port=${port},
        clock_source=${clock_source},
        time_source=${time_source},
        length_tag=${length_tag},
    )
  callbacks:
  - set_frequency(${frequency})
  - set_gain(${gain})

documentation: >-
  Sends to any radio: uhd:serial=..., soapy:driver=lime, soapy:driver=plutosdr, soapy:driver=hackrf,
  zmq:tcp://127.0.0.1:5555, or the path of a SigMF recording. Transmit only where you may.


  A real radio needs a Frequency. Its rate, frequency, gain and port are read back, and the block
  refuses a radio that differs from what was asked. Gain None and an empty Port leave them to the
  driver. Clock Source and Time Source name a reference, such as external or gpsdo, or with commas
  one for each board. Several USRPs must share both.


  in: a stream for each antenna. A frame that has a Length Tag on input 0 is never cut by a pause.
  The block gathers frames into bursts, pads and times them as the radio needs, and ends only when
  the last sample has left the antenna. Samples without tags are sent as one unbroken stream. Late
  samples, underruns and a stop before the end are logged, and kept in its attribute problem.

file_format: 1
