format: 1
kind: link
streams: 2
modulation: 16qam
code: wifi-648-1/2
channel: {name: rayleigh, coherence: 2}
snr_db: {start: 10, stop: 11}
reference: exact
stop: {errors: 20, blocks: 150}
batch: 50
compare:
  exact: {detector: exact}
  lmmse: {detector: lmmse}
