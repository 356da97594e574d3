# The quantizers were trained on soft bits alone, so they should serve a code that they never met.
title: The 256-QAM quantizers with the (256, 128) polar code, Rayleigh fading
streams: 1
modulation: 256qam
code: polar-128-256
snr_db: [18, 19, 20]
reference: float32
stop: {errors: 2000, blocks: 10000}
compare:
  float32: {detector: exact}
  vector, 1.875 bits: {detector: exact, quantizer: vector, bits_per_llr: 1.875}
  eqnet, 1.875 bits: {detector: exact, quantizer: eqnet, bits_per_llr: 1.875}
  paper, 1.875 bits:
    {detector: exact, quantizer: eqnet, quantizer_model: paper-siso, bits_per_llr: 1.875}
  max-mi, 2 bits: {detector: exact, quantizer: max-mi, bits_per_llr: 2}
