# The curves are refs/TX_RX_BB/8PSK_3_5.txt and QPSK_3_5.txt of AFF3CT's DVB-S2 transceiver,
# github.com/aff3ct/dvbs2: sum-product with 50 iterations, then BCH, and 100 errors or more a point.
title: DVB-S2 short frames at rate 3/5 on AWGN
streams: 1
code: dvbs2-16200-3/5
shuffle: false
channel: awgn
reference: exact
stop: {errors: 100, blocks: 3000}
batch: 50
cases:
  8PSK:
    modulation: 8psk
    code_options: {bits_per_symbol: 3}
    snr_db: [5.18, 5.28, 5.38, 5.48]
    compare:
      exact: {demapper: exact}
      llrnet: {demapper: llrnet}
      maxlog: {demapper: maxlog}
      llrnet fitted to maxlog: {demapper: llrnet, fit: {target: maxlog}, reference: maxlog}
    curves:
      - label: sum-product
        source: aff3ct/dvbs2
        snr_db: [5.18, 5.28, 5.38, 5.48]
        error_rate: [0.501, 0.17, 0.023, 0.00188]
  QPSK:
    modulation: qpsk
    snr_db: [1.92, 2.02, 2.12, 2.22]
    compare:
      exact: {demapper: exact}
    curves:
      - label: sum-product
        source: aff3ct/dvbs2
        snr_db: [2.02, 2.12, 2.22]
        error_rate: [0.22, 0.034, 0.0023]
