# The EQ-Net paper's own networks, beside its rivals and ours.
title: The EQ-Net paper's designs at 2×2 64-QAM
search: true
snr_db: {start: 15, stop: 40, step: 0.5}
reference: exact
stop: {errors: 6000, blocks: 6000}
cases:
  Estimators (Fig. 8):
    compare:
      exact: {detector: exact}
      eqnet-paper: {detector: eqnet-paper}
      hard-sic: {detector: hard-sic}
      hard-zf-sic: {detector: hard-zf-sic}
      maxlog: {detector: maxlog}
  Quantizers (Figs. 5 and 9):
    stop: {errors: 10000, blocks: 10000}
    compare:
      exact: {detector: exact}
      paper, 5 bits: &paper
        {detector: exact, quantizer: eqnet, quantizer_model: paper-eqnet, bits_per_llr: 5}
      paper, 3 bits: {<<: *paper, bits_per_llr: 3}
      paper, 2.5 bits: {<<: *paper, bits_per_llr: 2.5}
      max-mi, 3 bits: {detector: exact, quantizer: max-mi}
  CDL-A (Figs. 11 and 12):
    channel: {name: cdl-a, delay_spread: 100e-9, subcarriers: 54}
    search: false
    snr_db: [19, 20.5, 22, 24, 26, 29]
    stop: {errors: 400, blocks: 4000}
    compare:
      exact: {detector: exact}
      eqnet-paper: {detector: eqnet-paper}
      hard-sic: {detector: hard-sic}
      paper, 3 bits: {<<: *paper, bits_per_llr: 3}
  An estimate error of 0.003 (Fig. 4):
    channel: {name: rayleigh, estimate_error: 0.003}
    stop: {errors: 4000, blocks: 4000}
    compare:
      exact: {detector: exact}
      eqnet-paper: {detector: eqnet-paper}
      hard-sic: {detector: hard-sic}
