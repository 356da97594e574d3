# First train the models: for each name below, eqnet train NAME
title: The papers' designs and ours, at equal training time
reference: exact
stop: {errors: 300, blocks: 5000}
compare:
  exact: {detector: exact}
cases:
  Estimators, 2×2 64-QAM:
    snr_db: [16, 16.5, 17, 18, 19, 20, 22, 24]
    compare:
      exact: {detector: exact, snr_db: [16, 16.5, 17]}
      ours: {detector: eqnet, model: compare-ours, options: {average: false}, snr_db: [16, 16.5, 17]}
      one block: {detector: eqnet, model: paper-eqnet-l}
      three blocks: {detector: eqnet, model: paper-eqnet-p}
      one block, single stage: {detector: eqnet, model: paper-eqnet-single-stage}
  Quantizers, 2×2 64-QAM, 3 bits:
    snr_db: [16, 16.5, 17, 18, 19, 20]
    compare:
      exact: {detector: exact}
      ours: {detector: exact, quantizer: eqnet, quantizer_model: compare-ours}
      ours, weighted squared error: {detector: exact, quantizer: eqnet, quantizer_model: compare-weighted-mse}
      the paper's: {detector: exact, quantizer: eqnet, quantizer_model: paper-eqnet-l}
  Quantizers, 256-QAM, 1.875 bits:
    streams: 1
    modulation: 256qam
    snr_db: [18, 18.5, 19, 19.5, 20, 21]
    compare:
      exact: {detector: exact}
      ours: {detector: exact, quantizer: eqnet, bits_per_llr: 1.875, quantizer_model: compare-ours-siso}
      the paper's: {detector: exact, quantizer: eqnet, bits_per_llr: 1.875, quantizer_model: paper-siso}
