# The four corners of the grid for each other link. The reference is "exact" where that is quick.
title: The detector eqnet on the other links, at the corners of the grid
search: true
snr_db: {start: 0, stop: 70, step: 0.5}
reference: reference
batch: 200
stop: {errors: 3000, blocks: 3000}
compare: &common
  reference: {detector: exact}
  eqnet: {detector: eqnet, model: eqnet-list}
  ep-pairs: {detector: ep-pairs}
cases:
  2×2 QPSK, rate 1/2, independent: &link2-qpsk {streams: 2, modulation: qpsk}
  2×2 QPSK, rate 1/2, correlation 0.9:
    <<: [*link2-qpsk, &strong {channel: {tx_correlation: 0.9, rx_correlation: 0.9}}]
  2×2 QPSK, rate 5/6, correlation 0.9: {<<: [*link2-qpsk, *strong], code: wifi-648-5/6}
  2×2 QPSK, rate 3/4, CDL-A:
    <<:
      - *link2-qpsk
      - &cdl
        code: wifi-648-3/4
        channel: {name: cdl-a, delay_spread: 100e-9, subcarriers: 54}
        snr_db: {start: 0, stop: 70, step: 1.5}
  2×2 16-QAM, rate 1/2, independent: &link2-16qam {streams: 2, modulation: 16qam}
  2×2 16-QAM, rate 1/2, correlation 0.9: {<<: [*link2-16qam, *strong]}
  2×2 16-QAM, rate 5/6, correlation 0.9: {<<: [*link2-16qam, *strong], code: wifi-648-5/6}
  2×2 16-QAM, rate 3/4, CDL-A: {<<: [*link2-16qam, *cdl]}
  2×2 256-QAM, rate 1/2, independent: &link2-256qam {streams: 2, modulation: 256qam}
  2×2 256-QAM, rate 1/2, correlation 0.9: {<<: [*link2-256qam, *strong]}
  2×2 256-QAM, rate 5/6, correlation 0.9: {<<: [*link2-256qam, *strong], code: wifi-648-5/6}
  2×2 256-QAM, rate 3/4, CDL-A: {<<: [*link2-256qam, *cdl]}
  3×3 QPSK, rate 1/2, independent: &link3-qpsk {streams: 3, modulation: qpsk}
  3×3 QPSK, rate 1/2, correlation 0.9: {<<: [*link3-qpsk, *strong]}
  3×3 QPSK, rate 5/6, correlation 0.9: {<<: [*link3-qpsk, *strong], code: wifi-648-5/6}
  3×3 QPSK, rate 3/4, CDL-A: {<<: [*link3-qpsk, *cdl]}
  3×3 16-QAM, rate 1/2, independent: &link3-16qam {streams: 3, modulation: 16qam}
  3×3 16-QAM, rate 1/2, correlation 0.9: {<<: [*link3-16qam, *strong]}
  3×3 16-QAM, rate 5/6, correlation 0.9: {<<: [*link3-16qam, *strong], code: wifi-648-5/6}
  3×3 16-QAM, rate 3/4, CDL-A: {<<: [*link3-16qam, *cdl]}
  3×3 64-QAM, rate 1/2, independent: &link3-64qam
    streams: 3
    modulation: 64qam
    compare: &listed {<<: *common, reference: {detector: kbest, options: {k: 256}}}
  3×3 64-QAM, rate 1/2, correlation 0.9: {<<: [*link3-64qam, *strong]}
  3×3 64-QAM, rate 5/6, correlation 0.9: {<<: [*link3-64qam, *strong], code: wifi-648-5/6}
  3×3 64-QAM, rate 3/4, CDL-A: {<<: [*link3-64qam, *cdl]}
  3×3 256-QAM, rate 1/2, independent: &link3-256qam
    streams: 3
    modulation: 256qam
    compare: *listed
  3×3 256-QAM, rate 1/2, correlation 0.9: {<<: [*link3-256qam, *strong]}
  3×3 256-QAM, rate 5/6, correlation 0.9: {<<: [*link3-256qam, *strong], code: wifi-648-5/6}
  3×3 256-QAM, rate 3/4, CDL-A: {<<: [*link3-256qam, *cdl]}
  4×4 QPSK, rate 1/2, independent: &link4-qpsk
    streams: 4
    modulation: qpsk
    compare: {<<: *common, kbest 16: {detector: kbest, options: {k: 16}}}
  4×4 QPSK, rate 1/2, correlation 0.9: {<<: [*link4-qpsk, *strong]}
  4×4 QPSK, rate 5/6, correlation 0.9: {<<: [*link4-qpsk, *strong], code: wifi-648-5/6}
  4×4 QPSK, rate 3/4, CDL-A: {<<: [*link4-qpsk, *cdl]}
  4×4 64-QAM, rate 1/2, independent: &link4-64qam
    streams: 4
    modulation: 64qam
    compare: *listed
  4×4 64-QAM, rate 1/2, correlation 0.9: {<<: [*link4-64qam, *strong]}
  4×4 64-QAM, rate 5/6, correlation 0.9: {<<: [*link4-64qam, *strong], code: wifi-648-5/6}
  4×4 64-QAM, rate 3/4, CDL-A: {<<: [*link4-64qam, *cdl]}
  4×4 256-QAM, rate 1/2, independent: &link4-256qam
    streams: 4
    modulation: 256qam
    compare: *listed
  4×4 256-QAM, rate 1/2, correlation 0.9: {<<: [*link4-256qam, *strong]}
  4×4 256-QAM, rate 5/6, correlation 0.9: {<<: [*link4-256qam, *strong], code: wifi-648-5/6}
  4×4 256-QAM, rate 3/4, CDL-A: {<<: [*link4-256qam, *cdl]}
  8×8 16-QAM, rate 1/2, independent: &link8-16qam
    streams: 8
    modulation: 16qam
    compare: *listed
  8×8 16-QAM, rate 1/2, correlation 0.9: {<<: [*link8-16qam, *strong]}
  8×8 16-QAM, rate 5/6, correlation 0.9: {<<: [*link8-16qam, *strong], code: wifi-648-5/6}
  8×8 16-QAM, rate 3/4, CDL-A: {<<: [*link8-16qam, *cdl]}
