"""Distances between LLRs and the teacher's, for each LLR."""

import torch
from torch import Tensor
from torch.nn.functional import softplus

_EPSILON = 1e-3


def cross_entropy(llrs: Tensor, teacher: Tensor) -> Tensor:
    """The cross-entropy above the teacher's own entropy, in nats. It tracks the loss in dB."""
    return softplus(llrs) - softplus(teacher) - torch.sigmoid(teacher) * (llrs - teacher)


def weighted_mse(llrs: Tensor, teacher: Tensor) -> Tensor:
    """The papers' squared error of the soft bits, which weighs unsure ones most."""
    soft = torch.tanh(teacher / 2)
    return (torch.tanh(llrs / 2) - soft).square() / (soft.abs() + _EPSILON)


LOSSES = {"cross-entropy": cross_entropy, "weighted-mse": weighted_mse}
