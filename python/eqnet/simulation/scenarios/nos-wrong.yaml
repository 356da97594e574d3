# The column "undetected" counts them. They are commonest where most packets fail.
title: Wrong packets that NOS accepts on weak channels, 4×4, CRC-11
kind: packets
snr_db: [-2, 0, 2]
stop: {errors: 1000000, blocks: 3000}
batch: 1000
compare:
  NOS: {}
cases:
  32 bits: {bits: 32}
  48 bits: {bits: 48}
  64 bits: {bits: 64}
