id: eqnet_radio_source
label: Radio Source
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
- id: queue_mib
  label: Queue (MiB)
  dtype: int
  default: '1024'
  hide: part

outputs:
- label: out
  dtype: complex
  multiplicity: ${ antennas }

asserts:
- ${ radio.strip() != '' }
- ${ 1 <= antennas <= 16 }
- ${ sample_rate > 0 and frequency >= 0 }
- ${ frequency > 0 or radio.strip().lower().partition(':')[0] not in ('uhd', 'soapy') }
- ${ queue_mib >= 1 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.radio_source(
        radio=${radio},
        antennas=${antennas},
        sample_rate=${sample_rate},
        frequency=${frequency} or None,
        gain=${gain},
        port=${port},
        clock_source=${clock_source},
        time_source=${time_source},
        queue_bytes=(${queue_mib}) << 20,
    )
  callbacks:
  - set_frequency(${frequency})
  - set_gain(${gain})

documentation: >-
  Receives from any radio: uhd:serial=..., soapy:driver=lime, soapy:driver=plutosdr,
  soapy:driver=hackrf, zmq:tcp://127.0.0.1:5555, or the path of a SigMF recording, which is
  resampled to the Sample Rate and retuned to the Frequency.


  A real radio needs a Frequency. Its rate, frequency, gain and port are read back, and the block
  refuses a radio that differs from what was asked. Gain None and an empty Port leave them to the
  driver. Clock Source and Time Source name a reference, such as external or gpsdo, or with commas
  one for each board. Several USRPs must share both.


  out: a stream for each antenna, in step. While the receiver is busy, as when it compiles a new
  link, the radio's samples wait in a Queue that takes memory only as it fills. Where the radio
  overflowed or the queue was full, output 0 has an rx_gap tag. Its rx_backlog tags give the seconds
  of samples that wait, and an OFDM Receiver hurries by them.

file_format: 1
