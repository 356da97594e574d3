title: LLRnet and max-log against exact log-MAP, with the (648, 324) code
streams: 1
reference: exact
stop: {errors: 600, blocks: 15000}
compare:
  exact: {demapper: exact}
  llrnet: {demapper: llrnet}
  maxlog: {demapper: maxlog}
cases:
  8PSK, AWGN:
    {modulation: 8psk, channel: awgn, snr_db: [4.4, 4.8, 5.2]}
  8PSK, Rayleigh:
    {modulation: 8psk, channel: rayleigh, snr_db: [6.7, 7.3, 7.9]}
  16-QAM, AWGN:
    {modulation: 16qam, channel: awgn, snr_db: [6.7, 7.1, 7.5]}
  16-QAM, Rayleigh:
    {modulation: 16qam, channel: rayleigh, snr_db: [8.7, 9.3, 9.9]}
  64-QAM, AWGN:
    {modulation: 64qam, channel: awgn, snr_db: [11, 11.4, 11.8]}
  64-QAM, Rayleigh:
    {modulation: 64qam, channel: rayleigh, snr_db: [13.2, 13.8, 14.4]}
  256-QAM, AWGN:
    {modulation: 256qam, channel: awgn, snr_db: [15.1, 15.5, 15.9]}
  256-QAM, Rayleigh:
    {modulation: 256qam, channel: rayleigh, snr_db: [17.7, 18.3, 18.9]}
  1024-QAM, AWGN:
    {modulation: 1024qam, channel: awgn, snr_db: [19.4, 19.8, 20.2]}
  1024-QAM, Rayleigh:
    {modulation: 1024qam, channel: rayleigh, snr_db: [21.6, 22.2, 22.8]}
  256-QAM at rate 5/6, AWGN:
    {modulation: 256qam, code: wifi-648-5/6, channel: awgn, snr_db: [22.8, 23.2, 23.6]}
  256-QAM at rate 5/6, Rayleigh:
    {modulation: 256qam, code: wifi-648-5/6, channel: rayleigh, snr_db: [27.5, 28.1, 28.7]}
