from pathlib import Path

import numpy as np

import eqnet


def test_nos_packets_that_the_first_release_sent_still_decode():
    for key, sent in np.load(Path(__file__).with_name("nos-packets-1.npz")).items():
        bits, streams = map(int, key.split("-"))
        payload, ok = eqnet.make_nos(bits, streams).decode(sent, np.eye(streams)[None], 0.01)
        assert ok.all() and (payload == (np.arange(bits - 11) % 3 == 0)).all()
