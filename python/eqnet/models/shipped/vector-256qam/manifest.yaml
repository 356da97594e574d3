format: 1
name: vector-256qam
kind: vector
link:
  modulation: "256qam"
snr_db: [6.7, 39.9]
details: {cell_bits: 10, axis_bits: 5}
seed: 1
training_seconds: 86.6
recipe:
  format: 1
  kind: vector
  name: vector-256qam
  seed: 1
  modulation: "256qam"
  links:
  - streams: 2
    uses: 1200000
    teacher: exact
    data:
    - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
        polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
        subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
      share: 0.45
      receivers: null
      snr_db: null
      margin_db: [-2.0, 3.0]
    - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
        polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
        subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
      share: 0.15
      receivers: null
      snr_db: null
      margin_db: [3.0, 10.0]
    - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
        polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
        subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
      share: 0.06
      receivers: null
      snr_db: null
      margin_db: [-12.0, 16.0]
    - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
        polarization: single, tx_correlation: 0.3, rx_correlation: 0.3, estimate_error: 0.0, subcarriers: 52,
        subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
      share: 0.1
      receivers: null
      snr_db: null
      margin_db: [-2.0, 9.0]
    - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
        polarization: single, tx_correlation: 0.6, rx_correlation: 0.6, estimate_error: 0.0, subcarriers: 52,
        subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
      share: 0.1
      receivers: null
      snr_db: null
      margin_db: [-2.0, 9.0]
    - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
        polarization: single, tx_correlation: 0.8, rx_correlation: 0.8, estimate_error: 0.0, subcarriers: 52,
        subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
      share: 0.1
      receivers: null
      snr_db: null
      margin_db: [-2.0, 9.0]
    - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
        polarization: single, tx_correlation: 0.95, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
        subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
      share: 0.04
      receivers: null
      snr_db: null
      margin_db: [-2.0, 9.0]
  - streams: 1
    uses: 600000
    teacher: null
    data:
    - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
        polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
        subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
      share: 0.75
      receivers: null
      snr_db: null
      margin_db: [-3.0, 3.0]
    - channel: {name: rayleigh, coherence: 1, delay_spread: 1.0e-07, doppler: 0.0, antenna_spacing: null,
        polarization: single, tx_correlation: 0.0, rx_correlation: 0.0, estimate_error: 0.0, subcarriers: 52,
        subcarrier_spacing: 312500.0, symbols: null, axes: null, variable: null, shuffle: true}
      share: 0.25
      receivers: null
      snr_db: null
      margin_db: [-12.0, 16.0]
  cell_bits: 10
  axis_bits: 5
  rounds: 100
checksums: {codebooks.npz: sha256-ad7798efebf82f9a88be3e488421028732c1913ba1e528edea36f86f8af4f193}
fingerprint: sha256-dd97325631682915
