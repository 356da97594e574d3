id: eqnet_file_sender
label: File Sender
category: '[EQ-Net]/Files'
flags: [python]

parameters:
- id: path
  label: File
  dtype: file_open
  default: ''
- id: repeat
  label: Loop
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'none' if repeat else 'part' }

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
        loop=${repeat},
    )

documentation: >-
  Sends a file of up to 1 TiB, with its length before it and its SHA-256 after it, for a File
  Receiver. A named pipe is sent until its writer closes it.


  Loop: start again at the end. An OFDM Transmitter then sends the same blocks again, from which an
  OFDM Receiver with Refill From Loops fills its gaps.


  bytes: the stream, 44 bytes longer than the file.

file_format: 1
