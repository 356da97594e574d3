# No shipped model was trained on these correlations or on CDL-A. For measured channels, add
# --channel FILE to the cases "independent" that the file has the antennas for.
title: "The grid: every detector and quantizer, at three code rates on four channels"
search: true
snr_db: {start: 10, stop: 58, step: 0.5}
reference: exact
batch: 200
stop: {errors: 4000, blocks: 4000}
compare: &common
  exact: {detector: exact}
  eqnet: {detector: eqnet, model: eqnet-list}
  oampnet2: {detector: oampnet2}
  kbest 8: {detector: kbest, options: {k: 8}}
  kbest 16: {detector: kbest, options: {k: 16}}
  kbest 32: {detector: kbest, options: {k: 32}}
  kbest 48: {detector: kbest, options: {k: 48}}
  kbest 64: {detector: kbest, options: {k: 64}}
  ep-pairs: {detector: ep-pairs}
  ep: {detector: ep}
  lmmse: {detector: lmmse}
  mmse-sic: {detector: mmse-sic}
  zf-sic: {detector: zf-sic}
  hard-sic: {detector: hard-sic}
  hard-zf-sic: {detector: hard-zf-sic}
  eqnet for one link: {detector: eqnet, options: {average: true}}
cases:
  2×2 64-QAM, rate 1/2, independent: &small
    compare:
      <<: *common
      maxlog: {detector: maxlog}
      eqnet-paper: {detector: eqnet-paper}
      vector, 3 bits: {detector: exact, quantizer: vector}
      eqnet, 3 bits: {detector: exact, quantizer: eqnet}
      max-mi, 3 bits: {detector: exact, quantizer: max-mi}
      uniform, 3 bits: {detector: exact, quantizer: uniform}
      max-mi, 4 bits: {detector: exact, quantizer: max-mi, bits_per_llr: 4}
      vector, 2 bits: {detector: exact, quantizer: vector, bits_per_llr: 2}
      eqnet, 2 bits: {detector: exact, quantizer: eqnet, bits_per_llr: 2}
      max-mi, 2 bits: {detector: exact, quantizer: max-mi, bits_per_llr: 2}
  2×2 64-QAM, rate 1/2, correlation 0.5:
    <<: [*small, &middling {channel: {tx_correlation: 0.5, rx_correlation: 0.5}}]
  2×2 64-QAM, rate 1/2, correlation 0.9:
    <<: [*small, &strong {channel: {tx_correlation: 0.9, rx_correlation: 0.9}}]
  2×2 64-QAM, rate 1/2, CDL-A:
    <<:
      - *small
      # A codeword fades about as one OFDM symbol across 17 MHz does, so the curves are shallow.
      - &cdl
        channel: {name: cdl-a, delay_spread: 100e-9, subcarriers: 54}
        snr_db: {start: 10, stop: 58, step: 1.5}
  2×2 64-QAM, rate 3/4, independent: {<<: *small, code: wifi-648-3/4}
  2×2 64-QAM, rate 3/4, correlation 0.5: {<<: [*small, *middling], code: wifi-648-3/4}
  2×2 64-QAM, rate 3/4, correlation 0.9: {<<: [*small, *strong], code: wifi-648-3/4}
  2×2 64-QAM, rate 3/4, CDL-A: {<<: [*small, *cdl], code: wifi-648-3/4}
  2×2 64-QAM, rate 5/6, independent: {<<: *small, code: wifi-648-5/6}
  2×2 64-QAM, rate 5/6, correlation 0.5: {<<: [*small, *middling], code: wifi-648-5/6}
  2×2 64-QAM, rate 5/6, correlation 0.9: {<<: [*small, *strong], code: wifi-648-5/6}
  2×2 64-QAM, rate 5/6, CDL-A: {<<: [*small, *cdl], code: wifi-648-5/6}
  4×4 16-QAM, rate 1/2, independent: &large
    streams: 4
    modulation: 16qam
    stop: {errors: 3000, blocks: 3000}
    compare:
      <<: *common
      maxlog: {detector: maxlog}
      # Behind "exact", these would take longer than all the rest of the grid.
      vector, 3 bits: &stored {detector: eqnet, model: eqnet-list, reference: eqnet, quantizer: vector}
      eqnet, 3 bits: {<<: *stored, quantizer: eqnet}
      max-mi, 3 bits: {<<: *stored, quantizer: max-mi}
      uniform, 3 bits: {<<: *stored, quantizer: uniform}
      max-mi, 4 bits: {<<: *stored, quantizer: max-mi, bits_per_llr: 4}
  4×4 16-QAM, rate 1/2, correlation 0.5: {<<: [*large, *middling]}
  4×4 16-QAM, rate 1/2, correlation 0.9: {<<: [*large, *strong]}
  4×4 16-QAM, rate 1/2, CDL-A: {<<: [*large, *cdl]}
  4×4 16-QAM, rate 3/4, independent: {<<: *large, code: wifi-648-3/4}
  4×4 16-QAM, rate 3/4, correlation 0.5: {<<: [*large, *middling], code: wifi-648-3/4}
  4×4 16-QAM, rate 3/4, correlation 0.9: {<<: [*large, *strong], code: wifi-648-3/4}
  4×4 16-QAM, rate 3/4, CDL-A: {<<: [*large, *cdl], code: wifi-648-3/4}
  4×4 16-QAM, rate 5/6, independent: {<<: *large, code: wifi-648-5/6}
  4×4 16-QAM, rate 5/6, correlation 0.5: {<<: [*large, *middling], code: wifi-648-5/6}
  4×4 16-QAM, rate 5/6, correlation 0.9: {<<: [*large, *strong], code: wifi-648-5/6}
  4×4 16-QAM, rate 5/6, CDL-A: {<<: [*large, *cdl], code: wifi-648-5/6}
