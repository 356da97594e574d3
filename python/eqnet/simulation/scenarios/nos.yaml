title: NOS and the 5G polar code, 4×4, block Rayleigh fading, CRC-11
kind: packets
snr_db: {start: 2, stop: 6}
reference: NOS
target_bler: 0.03
stop: {errors: 1000, blocks: 40000}
compare:
  NOS: {}
  polar, list 16: {code: polar}
  polar, list 256: {code: polar, list_size: 256}
cases:
  32 bits:
    bits: 32
    curves:
      - label: limit
        source: normal approximation
        snr_db: [2, 3, 4, 5, 6]
        error_rate: [0.039, 0.012, 0.0027, 0.00052, 8e-05]
      - label: polar, list 16
        source: Sionna 2.2
        snr_db: [3, 4, 5, 6, 7]
        error_rate: [0.174, 0.0775, 0.0366, 0.0137, 0.0049]
  48 bits:
    bits: 48
    curves:
      - label: limit
        source: normal approximation
        snr_db: [2, 3, 4, 5, 6]
        error_rate: [0.072, 0.021, 0.0047, 0.00081, 0.00011]
      - label: polar, list 16
        source: Sionna 2.2
        snr_db: [3, 4, 5, 6, 7]
        error_rate: [0.232, 0.11, 0.0465, 0.0156, 0.0038]
  64 bits:
    bits: 64
    curves:
      - label: limit
        source: normal approximation
        snr_db: [2, 3, 4, 5, 6]
        error_rate: [0.098, 0.028, 0.0061, 0.001, 0.00013]
      - label: polar, list 16
        source: Sionna 2.2
        snr_db: [3, 4, 5, 6, 7]
        error_rate: [0.236, 0.113, 0.0445, 0.0128, 0.0038]
      - label: NOS, K = 16
        source: the authors' plot
        snr_db: [3, 4, 5, 6, 7]
        error_rate: [0.14, 0.04, 0.011, 0.0026, 0.0009]
