# Estimator and quantizer for any link. Give the link, or a model to start from:
#   eqnet train eqnet --streams 3 --modulation 64qam
#   eqnet train eqnet --from eqnet-2x2-64qam --channel my-room.npz
format: 1
kind: eqnet
