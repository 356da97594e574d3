# Fig. 13 of the NOS paper: its one-shot network and its search, on one codebook and with no CRC.
title: NOS's neural decoder, 32 bits, 4×4
kind: packets
crc: none
search: true
snr_db: {start: 5, stop: 30}
target_bler: 0.01
reference: K = 16
stop: {errors: 10000, blocks: 10000}
batch: 1000
compare:
  K = 16:
    model: nos-32-paper-long
    list_size: 16
    grow: false
    score: paper
    sorting: per-layer
    residual_tests: false
  neural: {model: nos-32-paper-long, decoder: neural, residual_tests: false}
  neural, short training: {model: nos-32-paper, decoder: neural, residual_tests: false}
