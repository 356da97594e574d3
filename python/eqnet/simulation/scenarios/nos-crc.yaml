title: NOS with each CRC, 32 bits, 4×4
kind: packets
snr_db: {start: 4, stop: 9}
target_bler: 0.01
stop: {errors: 400, blocks: 20000}
compare:
  NOS: {}
cases:
  CRC-11, 21 bits of payload: {crc: crc11}
  CRC-6, 26 bits of payload: {crc: crc6}
  No CRC, 32 bits of payload: {crc: none}
