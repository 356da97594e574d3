id: eqnet_file_receiver
label: File Receiver
category: '[EQ-Net]/Files'
flags: [python]

parameters:
- id: path
  label: File
  dtype: file_save
  default: ''

inputs:
- label: bytes
  dtype: byte

asserts:
- ${ path != '' }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.file_receiver(
        path=${path},
    )

documentation: >-
  Writes what a File Sender sent. The file gets its name only when its hash is right. Otherwise what
  arrived stays in FILE.partial, with zeros in the gaps, and the lost parts are logged.


  bytes: the stream, with the receiver's tags where parts were lost or come late. If the transmitter
  starts again before the file is whole, the new transfer is followed.

file_format: 1
