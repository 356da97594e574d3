"""Quasi-cyclic LDPC codes: one graph, encoder and pair of decoders for all three standards."""

from eqnet.coding.ldpc.decoder import DECODERS, Decoder
from eqnet.coding.ldpc.encoder import Encoder
from eqnet.coding.ldpc.graph import Graph, Row, make_graph

__all__ = ["DECODERS", "Decoder", "Encoder", "Graph", "Row", "make_graph"]
