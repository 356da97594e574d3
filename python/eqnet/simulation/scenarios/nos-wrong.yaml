# The column "undetected" counts them. Each case spans the SNRs where they are commonest.
title: Wrong packets that NOS accepts on weak channels, 4×4
kind: packets
stop: {errors: 1000000, blocks: 12000}
batch: 1000
compare:
  NOS: {}
cases:
  32 bits, CRC-11: {bits: 32, snr_db: {start: -1, stop: 2}}
  48 bits, CRC-11: {bits: 48, snr_db: {start: 0, stop: 3}}
  64 bits, CRC-11: {bits: 64, snr_db: {start: 0, stop: 3}}
  32 bits, CRC-6: {bits: 32, crc: crc6, snr_db: {start: 0, stop: 3}}
  64 bits, CRC-6: {bits: 64, crc: crc6, snr_db: {start: 2, stop: 4}}
  32 bits, no CRC: {bits: 32, crc: none, snr_db: {start: 3, stop: 6}}
  64 bits, no CRC: {bits: 64, crc: none, snr_db: {start: 3, stop: 5}}
