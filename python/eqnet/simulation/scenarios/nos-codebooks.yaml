# Figs. 10 and 16 of the NOS paper, with its own decoder.
# First train each model whose name starts with "compare": eqnet train NAME
title: NOS codebooks of about 32 bits, 4×4, K = 16
kind: packets
snr_db: [3.5, 4.5, 5.5, 7.5]
target_bler: 0.01
stop: {errors: 8000, blocks: 8000}
batch: 1000
compare:
  4 layers of 256: &paper
    {list_size: 16, grow: false, score: paper, sorting: per-layer, residual_tests: false}
cases:
  32 bits:
    reference: 4 layers of 256
    compare:
      4 layers of 256: *paper
      8 layers of 16: {<<: *paper, model: compare-nos-8x16}
      trained on AWGN: {<<: *paper, model: compare-nos-awgn}
      random: {<<: *paper, model: nos-32-random}
  33 bits:
    bits: 33
    stop: {errors: 4000, blocks: 4000}
    compare:
      3 layers of 2,048: {<<: *paper, model: compare-nos-3x2048, loops: 4}
