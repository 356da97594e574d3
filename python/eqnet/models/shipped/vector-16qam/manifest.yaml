format: 1
name: vector-16qam
kind: vector
link:
  modulation: "16qam"
snr_db: [-2.2, 31.3]
details: {cell_bits: 9, axis_bits: 3}
seed: 1
training_seconds: 31.1
recipe:
  format: 1
  kind: vector
  name: vector-16qam
  seed: 1
  modulation: "16qam"
  links:
  - streams: 4
    uses: 300000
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
  - streams: 2
    uses: 150000
    teacher: null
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
  axis_bits: 3
  rounds: 100
checksums: {codebooks.npz: sha256-03808a290ab0da243d0401d6ad76e9b1518b108eba0072e9c02376cb6ded8d74}
fingerprint: sha256-c416f33fd81e64b5
