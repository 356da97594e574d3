# First train the models: for each name below, eqnet train NAME
title: Latents for both streams of 2×2 64-QAM, at 10 bits each
snr_db: [16, 16.5, 17, 17.5, 18]
reference: exact
stop: {errors: 500, blocks: 8000}
compare:
  exact: {detector: exact}
  4 latents: {detector: exact, quantizer: eqnet, bits_per_llr: 3.333, quantizer_model: compare-latent-4}
  5 latents: {detector: exact, quantizer: eqnet, bits_per_llr: 4.167, quantizer_model: compare-latent-5}
  6 latents: {detector: exact, quantizer: eqnet, bits_per_llr: 5, quantizer_model: compare-latent-6}
  7 latents: {detector: exact, quantizer: eqnet, bits_per_llr: 5.833, quantizer_model: compare-latent-7}
  8 latents: {detector: exact, quantizer: eqnet, bits_per_llr: 6.667, quantizer_model: compare-latent-8}
