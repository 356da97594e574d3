title: NOS and the 5G polar code on fewer antennas, 48 bits, CRC-11
kind: packets
bits: 48
reference: NOS
target_bler: 0.01
stop: {errors: 100, blocks: 20000}
compare:
  NOS: {}
  polar, list 16: {code: polar}
  polar, list 256: {code: polar, list_size: 256}
cases:
  2×2: {streams: 2, snr_db: {start: 4, stop: 12, step: 2}}
  3×3: {streams: 3, snr_db: {start: 3, stop: 9, step: 1.5}}
