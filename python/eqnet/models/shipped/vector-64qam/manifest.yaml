format: 1
name: vector-64qam
kind: vector
link:
  modulation: "64qam"
snr_db: [2.3, 35.1]
details: {cell_bits: 9, axis_bits: 6}
seed: 1
training_seconds: 56.2
recipe:
  format: 1
  kind: vector
  name: vector-64qam
  seed: 1
  modulation: "64qam"
  links:
  - streams: 2
    uses: 1400000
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
    uses: 200000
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
  - streams: 8
    uses: 10000
    teacher: mmse-sic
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
  cell_bits: 9
  axis_bits: 6
  rounds: 100
checksums: {codebooks.npz: sha256-d029ec2e3bde9a6f833822b77b23129bcdd72348fec5c9cc2e1e5f2af7f1401f}
fingerprint: sha256-4f7f84297e24f624
