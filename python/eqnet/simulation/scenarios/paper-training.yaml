# First train each model that is named below: eqnet train NAME
title: Ways to train the EQ-Net paper's networks, for 2,500 steps each
snr_db: [16, 16.75, 17.5, 18.5, 20, 26]
reference: exact
stop: {errors: 300, blocks: 2000}
batch: 200
compare:
  exact: {detector: exact, snr_db: [16, 16.5]}
  two stages, L1: {detector: eqnet, model: paper-eqnet-l}
  squared error: {detector: eqnet, model: paper-eqnet-squared}
  one stage: {detector: eqnet, model: paper-eqnet-single-stage}
  three blocks: {detector: eqnet, model: paper-eqnet-p}
  ReLU: {detector: eqnet, model: paper-eqnet-relu}
  quantizer, no warm-up: {detector: exact, quantizer: eqnet, quantizer_model: paper-eqnet-cold}
