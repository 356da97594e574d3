title: NOS and the 5G polar code on fewer antennas, 48 bits, CRC-11
kind: packets
bits: 48
reference: NOS
target_bler: 0.03
stop: {errors: 1000, blocks: 20000}
batch: 1000
compare:
  NOS: {}
  polar, list 16: {code: polar}
  polar, list 256: {code: polar, list_size: 256}
cases:
  2×2: {streams: 2, snr_db: {start: 4, stop: 10, step: 2}}
  3×3: {streams: 3, snr_db: {start: 3, stop: 7.5, step: 1.5}}
