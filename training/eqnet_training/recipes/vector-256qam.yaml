# The vector quantizer for any number of streams, from 0.75 bits an LLR up.
format: 1
kind: vector
name: vector-256qam
seed: 1
modulation: 256qam
cell_bits: 10
axis_bits: 5
links:
  - streams: 2
    uses: 1200000
    teacher: exact
    data: &grid  # from rate 1/2, where a quantizer loses the most, up to rate 5/6
      - {channel: rayleigh, share: 0.45, margin_db: [-2, 3]}
      - {channel: rayleigh, share: 0.15, margin_db: [3, 10]}
      - {channel: rayleigh, share: 0.06, margin_db: [-12, 16]}
      - {channel: {tx_correlation: 0.3, rx_correlation: 0.3}, share: 0.1, margin_db: [-2, 9]}
      - {channel: {tx_correlation: 0.6, rx_correlation: 0.6}, share: 0.1, margin_db: [-2, 9]}
      - {channel: {tx_correlation: 0.8, rx_correlation: 0.8}, share: 0.1, margin_db: [-2, 9]}
      - {channel: {tx_correlation: 0.95}, share: 0.04, margin_db: [-2, 9]}
  - {streams: 1, uses: 600000}
