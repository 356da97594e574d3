# The vector quantizer for any number of streams, at 1.5 to 4.5 bits an LLR.
format: 1
kind: vector
name: vector-16qam
seed: 1
modulation: 16qam
axis_bits: 3
links:
  - streams: 4
    uses: 300000
    teacher: exact
    data: &grid  # from rate 1/2, where a quantizer loses the most, up to rate 5/6
      - {channel: rayleigh, share: 0.45, margin_db: [-2, 3]}
      - {channel: rayleigh, share: 0.15, margin_db: [3, 10]}
      - {channel: rayleigh, share: 0.06, margin_db: [-12, 16]}
      - {channel: {tx_correlation: 0.3, rx_correlation: 0.3}, share: 0.1, margin_db: [-2, 9]}
      - {channel: {tx_correlation: 0.6, rx_correlation: 0.6}, share: 0.1, margin_db: [-2, 9]}
      - {channel: {tx_correlation: 0.8, rx_correlation: 0.8}, share: 0.1, margin_db: [-2, 9]}
      - {channel: {tx_correlation: 0.95}, share: 0.04, margin_db: [-2, 9]}
  - {streams: 2, uses: 150000, data: *grid}
  - {streams: 1, uses: 200000}
  - {streams: 8, uses: 10000, teacher: mmse-sic}
