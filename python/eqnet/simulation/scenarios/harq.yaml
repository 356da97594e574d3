title: HARQ throughput with a compressed buffer, 2×2 64-QAM on Rayleigh fading, four attempts
attempts: 4
plot: throughput
snr_db: {start: 6, stop: 18, step: 2}
reference: float32
stop: {errors: 1000, blocks: 1000}
batch: 250
compare:
  float32: {detector: exact}
  vector, 3 bits: {detector: exact, quantizer: vector}
  vector, 2 bits: {detector: exact, quantizer: vector, bits_per_llr: 2}
  eqnet, 2 bits: {detector: exact, quantizer: eqnet, bits_per_llr: 2}
  max-mi, 2 bits: {detector: exact, quantizer: max-mi, bits_per_llr: 2}
