# Fig. 15 of the NOS paper, with its own decoder: the CRC alone decides which candidate is good.
title: The paper's NOS decoder with each CRC, 32 bits, 4×4, K = 16
kind: packets
target_bler: 0.01
stop: {errors: 10000, blocks: 10000}
batch: 1000
compare:
  NOS: {list_size: 16, grow: false, score: paper, sorting: per-layer, residual_tests: false}
cases:
  CRC-11, 21 bits of payload: {crc: crc11, snr_db: [4, 5]}
  CRC-6, 26 bits of payload: {crc: crc6, snr_db: [4.5, 5.5]}
  No CRC, 32 bits of payload: {crc: none, snr_db: [6, 7.5]}
