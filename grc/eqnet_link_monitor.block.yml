id: eqnet_link_monitor
label: Link Monitor
category: '[EQ-Net]/Link'
flags: [python, need_qt_gui]

parameters:
- id: sample_rate
  label: Sample Rate
  dtype: real
  default: '0'
  hide: part
- id: gui_hint
  label: GUI Hint
  dtype: gui_hint
  hide: part

inputs:
- domain: message
  id: report

asserts:
- ${ sample_rate >= 0 }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.link_monitor(sample_rate=${sample_rate})
    ${gui_hint() % f'self.{id}.widget()'}

documentation: >-
  Shows the state of an OFDM link in one widget: the constellation, the channel of each antenna
  pair, each antenna's SNR, the share of attempts that fail and the goodput. While blocks fail or no
  frames come, it gives the receiver's diagnosis.


  report: connect the port of that name on an OFDM Receiver. An OFDM Deframer has one too, but it
  decodes nothing, so it gives no error rate or goodput.


  Sample Rate: in samples a second, to show the Doppler spread in Hz. With 0 that is left out.

file_format: 1
