title: What each part of NOS gains, 32 bits, 4×4
kind: packets
snr_db: {start: 3.5, stop: 6.5}
target_bler: 0.01
stop: {errors: 200, blocks: 16000}
batch: 1000
cases:
  The search:
    reference: K = 16
    compare:
      growing to 256: {}
      K = 16: {list_size: 16, grow: false}
      per-layer sorting: {list_size: 16, grow: false, sorting: per-layer}
      the paper's score: {list_size: 16, grow: false, score: paper}
      no loops: {list_size: 16, grow: false, loops: 0}
      the paper's score, per-layer: {list_size: 16, grow: false, score: paper, sorting: per-layer}
      the paper's score, per-layer, no loops:
        {list_size: 16, grow: false, score: paper, sorting: per-layer, loops: 0}
  The codebook, with a list that grows to 16:
    reference: direct, 4×4
    compare:
      direct, 4×4: {list_size: 16}
      direct, 2×2: {list_size: 16, model: nos-32-2x2}
      paper, 4×4: {list_size: 16, model: nos-32-paper}
      paper, 2×2: {list_size: 16, model: nos-32-paper-2x2}
      random: {list_size: 16, model: nos-32-random}
      paper, 4×4, neural decoder:
        {model: nos-32-paper, decoder: neural, snr_db: [4, 7, 10, 13, 17]}
