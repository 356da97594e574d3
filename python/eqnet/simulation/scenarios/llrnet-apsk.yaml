# DVB-S2 sets the rings' radii by code rate. Each case takes the 802.11n code of the nearest rate.
title: LLRnet and max-log on the APSKs of DVB-S2
streams: 1
reference: exact
stop: {errors: 600, blocks: 15000}
compare:
  exact: {demapper: exact}
  llrnet: {demapper: llrnet}
  maxlog: {demapper: maxlog}
cases:
  16APSK 2/3, AWGN:
    {modulation: 16apsk-2/3, code: wifi-648-2/3, channel: awgn, snr_db: [9.3, 9.7, 10.1]}
  16APSK 2/3, Rayleigh:
    {modulation: 16apsk-2/3, code: wifi-648-2/3, channel: rayleigh, snr_db: [12.7, 13.3, 13.9]}
  16APSK 3/4, AWGN:
    {modulation: 16apsk, code: wifi-648-3/4, channel: awgn, snr_db: [10.8, 11.2, 11.6]}
  16APSK 3/4, Rayleigh:
    {modulation: 16apsk, code: wifi-648-3/4, channel: rayleigh, snr_db: [14.7, 15.3, 15.9]}
  16APSK 4/5, AWGN:
    {modulation: 16apsk-4/5, code: wifi-648-3/4, channel: awgn, snr_db: [10.8, 11.2, 11.6]}
  16APSK 4/5, Rayleigh:
    {modulation: 16apsk-4/5, code: wifi-648-3/4, channel: rayleigh, snr_db: [14.7, 15.3, 15.9]}
  16APSK 5/6, AWGN:
    {modulation: 16apsk-5/6, code: wifi-648-5/6, channel: awgn, snr_db: [11.9, 12.3, 12.7]}
  16APSK 5/6, Rayleigh:
    {modulation: 16apsk-5/6, code: wifi-648-5/6, channel: rayleigh, snr_db: [17.6, 18.2, 18.8]}
  16APSK 8/9, AWGN:
    {modulation: 16apsk-8/9, code: wifi-648-5/6, channel: awgn, snr_db: [11.9, 12.3, 12.7]}
  16APSK 8/9, Rayleigh:
    {modulation: 16apsk-8/9, code: wifi-648-5/6, channel: rayleigh, snr_db: [17.6, 18.2, 18.8]}
  16APSK 9/10, AWGN:
    {modulation: 16apsk-9/10, code: wifi-648-5/6, channel: awgn, snr_db: [11.9, 12.3, 12.7]}
  16APSK 9/10, Rayleigh:
    {modulation: 16apsk-9/10, code: wifi-648-5/6, channel: rayleigh, snr_db: [17.6, 18.2, 18.8]}
  32APSK 3/4, AWGN:
    {modulation: 32apsk, code: wifi-648-3/4, channel: awgn, snr_db: [13.4, 13.8, 14.2]}
  32APSK 3/4, Rayleigh:
    {modulation: 32apsk, code: wifi-648-3/4, channel: rayleigh, snr_db: [17.4, 18, 18.6]}
  32APSK 4/5, AWGN:
    {modulation: 32apsk-4/5, code: wifi-648-3/4, channel: awgn, snr_db: [13.4, 13.8, 14.2]}
  32APSK 4/5, Rayleigh:
    {modulation: 32apsk-4/5, code: wifi-648-3/4, channel: rayleigh, snr_db: [17.4, 18, 18.6]}
  32APSK 5/6, AWGN:
    {modulation: 32apsk-5/6, code: wifi-648-5/6, channel: awgn, snr_db: [14.9, 15.3, 15.7]}
  32APSK 5/6, Rayleigh:
    {modulation: 32apsk-5/6, code: wifi-648-5/6, channel: rayleigh, snr_db: [20.2, 20.8, 21.4]}
  32APSK 8/9, AWGN:
    {modulation: 32apsk-8/9, code: wifi-648-5/6, channel: awgn, snr_db: [14.9, 15.3, 15.7]}
  32APSK 8/9, Rayleigh:
    {modulation: 32apsk-8/9, code: wifi-648-5/6, channel: rayleigh, snr_db: [20.2, 20.8, 21.4]}
  32APSK 9/10, AWGN:
    {modulation: 32apsk-9/10, code: wifi-648-5/6, channel: awgn, snr_db: [14.9, 15.3, 15.7]}
  32APSK 9/10, Rayleigh:
    {modulation: 32apsk-9/10, code: wifi-648-5/6, channel: rayleigh, snr_db: [20.2, 20.8, 21.4]}
