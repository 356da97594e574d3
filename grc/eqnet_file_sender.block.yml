id: eqnet_file_sender
label: File Sender
category: '[EQ-Net]/Files'
flags: [python]

parameters:
- id: path
  label: File
  dtype: file_open
  default: ''

outputs:
- label: bytes
  dtype: byte

asserts:
- ${ path != '' }

templates:
  imports: from gnuradio import eqnet
  make: |-
    eqnet.file_sender(
        path=${path},
    )

documentation: >-
  Sends a file once, with its length before it and its SHA-256 after it, for a File Receiver. The
  file must be a regular one of up to 1 TiB.


  bytes: the stream, 44 bytes longer than the file.

file_format: 1
