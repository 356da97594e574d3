"""SOAP (Vyas et al., 2024): Adam in the eigenbasis of each weight matrix's gradient covariance.

Small networks reach a given loss in several times fewer steps with it than with Adam.
"""

from collections.abc import Iterable
from typing import Any

import torch

_DECAY = 0.95
_SQUARE_DECAY = 0.99
_BASIS_INTERVAL = 20
_MAX_RATIO = 2.0


class Soap(torch.optim.Optimizer):
    def __init__(self, parameters: Iterable[torch.Tensor], lr: float) -> None:
        super().__init__(parameters, {"lr": lr})

    @torch.no_grad()
    def step(self) -> None:
        for group in self.param_groups:
            for parameter in group["params"]:
                if parameter.grad is not None:
                    direction = _direction(self.state[parameter], parameter.grad)
                    parameter.sub_(direction, alpha=group["lr"])


def _direction(state: dict[str, Any], gradient: torch.Tensor) -> torch.Tensor:
    if not state:
        state["step"] = torch.zeros(())
        state["mean"], state["square"] = torch.zeros_like(gradient), torch.zeros_like(gradient)
    state["step"] += 1
    step = int(state["step"])
    mean = state["mean"].lerp_(gradient, 1 - _DECAY)
    is_matrix = gradient.ndim >= 2  # or a stack of matrices
    if is_matrix:
        _track_bases(state, gradient, step)
        left, right = state["left_basis"], state["right_basis"]
        gradient, mean = left.mT @ gradient @ right, left.mT @ mean @ right
    square = state["square"].lerp_(gradient * gradient, 1 - _SQUARE_DECAY)
    correction = (1 - _SQUARE_DECAY**step) ** 0.5 / (1 - _DECAY**step)
    # After a change of basis, a large mean can meet another direction's tiny square.
    direction = (mean / square.sqrt().add_(1e-10) * correction).clamp_(-_MAX_RATIO, _MAX_RATIO)
    return left @ direction @ right.mT if is_matrix else direction


def _track_bases(state: dict[str, Any], gradient: torch.Tensor, step: int) -> None:
    for side, factor in (("left", gradient), ("right", gradient.mT)):
        if side not in state:
            state[side] = factor @ factor.mT
        state[side].lerp_(factor @ factor.mT, 1 - _SQUARE_DECAY)
        # Eigenvectors come sorted, so each one takes over the statistics of its rank.
        if step <= _BASIS_INTERVAL or step % _BASIS_INTERVAL == 0:
            state[f"{side}_basis"] = torch.linalg.eigh(state[side].double())[1].float().contiguous()
