# Fig. 9 of the NOS paper, with its own decoder. The paper counts the packets that miss the list.
# With the CRC alone, errors are those and the few that lose to a nearer rival.
title: NOS and the number of loops, 48 bits, 4×4, K = 16
kind: packets
bits: 48
snr_db: [4, 6, 8]
reference: 6 loops
target_bler: 0.01
stop: {errors: 200, blocks: 8000}
compare:
  0 loops: &paper
    {list_size: 16, grow: false, score: paper, sorting: per-layer, residual_tests: false, loops: 0}
  2 loops: {<<: *paper, loops: 2}
  4 loops: {<<: *paper, loops: 4}
  6 loops: {<<: *paper, loops: 6}
  12 loops: {<<: *paper, loops: 12}
