"""The paper's training: neural encoders, residual-assisted MMSE and neural decoders, end to end."""

import numpy as np
import torch
from torch import nn

from eqnet.models.network import Graph, Layer
from eqnet.nos.neural import features
from eqnet_training.loop import Step, check_export
from eqnet_training.nos.packets import equal_energy, send
from eqnet_training.nos.recipe import Recipe

_RESIDUAL_UNITS = 128


class PaperCodebook(nn.Module):
    def __init__(self, recipe: Recipe) -> None:
        super().__init__()
        self.recipe = recipe
        size, hidden = 2 * recipe.samples, 8 * recipe.samples
        self.estimates = 2 * recipe.streams
        self.observations = 2 * recipe.receivers * (1 + recipe.streams)
        # An encoder always sees all of its one-hot inputs at once, so it needs no running means.
        self.encoders = nn.ModuleList(
            _block(recipe.words, hidden, size, running=False) for _ in range(recipe.layers)
        )
        self.decoders = nn.ModuleList(
            _block(size, hidden, recipe.words, running=True) for _ in range(recipe.layers)
        )
        self.residual = nn.Sequential(
            nn.Linear(self.observations, _RESIDUAL_UNITS),
            nn.ReLU(),
            nn.Linear(_RESIDUAL_UNITS, _RESIDUAL_UNITS),
            nn.ReLU(),
            nn.Linear(_RESIDUAL_UNITS, self.estimates),
        )

    def codebook(self) -> torch.Tensor:
        one_hot = torch.eye(self.recipe.words, device=self.residual[0].weight.device)
        return equal_energy(torch.stack([encoder(one_hot) for encoder in self.encoders]))

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        """The input of `eqnet.nos.neural.features` -> (batch, layers · words) logits."""
        slots = x.reshape(-1, self.estimates + self.observations)
        equalised = slots[:, : self.estimates] + self.residual(slots[:, self.estimates :])
        return torch.cat([decoder(equalised.reshape(len(x), -1)) for decoder in self.decoders], 1)

    def loss(self, step: Step) -> torch.Tensor:
        words, y, h, noise_var = self._packets()
        gram = h.mH @ h + noise_var[:, None, None] * torch.eye(h.shape[2], device=h.device)
        channel = h.reshape(len(h), -1, 1).expand(-1, -1, y.shape[2])
        columns = torch.cat([torch.linalg.solve(gram, h.mH) @ y, y, channel], dim=1)
        logits = self(torch.view_as_real(columns.mT).flatten(1))
        return nn.functional.cross_entropy(logits.reshape(-1, self.recipe.words), words.ravel())

    def export_decoder(self) -> bytes:
        recipe, width = self.recipe, self.estimates + self.observations
        graph = Graph(width * recipe.samples // recipe.streams)
        slots = graph.add("Reshape", "x", np.array([-1, width]))
        estimate, observed = (
            graph.add("Slice", slots, np.array([start]), np.array([stop]), np.array([1]))
            for start, stop in ((0, self.estimates), (self.estimates, width))
        )
        equalised = graph.add("Add", estimate, graph.dense(observed, _layers(self.residual)))
        packet = graph.add("Reshape", equalised, np.array([-1, 2 * recipe.samples]))
        logits = [graph.dense(packet, _layers(decoder)) for decoder in self.decoders]
        onnx = graph.finish(graph.add("Concat", *logits, axis=1), recipe.layers * recipe.words)
        _, *received = self._packets()
        x = torch.from_numpy(features(*map(_array, received)))
        return check_export(onnx, self, x.to(received[0].device))

    def _packets(self) -> tuple[torch.Tensor, ...]:
        """Packets scaled to a channel of unit power, as the decoder will get them."""
        codebook = self.codebook()
        layers = torch.arange(self.recipe.layers, device=codebook.device)
        packets = send(codebook, self.recipe, layers)
        power = packets.h.abs().square().mean(dim=(1, 2))
        gain = power.rsqrt()[:, None, None]
        return packets.words, packets.y * gain, packets.h * gain, packets.noise_var / power


def _block(inputs: int, hidden: int, outputs: int, running: bool) -> nn.Sequential:
    norm = nn.BatchNorm1d(hidden, track_running_stats=running)
    return nn.Sequential(nn.Linear(inputs, hidden), norm, nn.ReLU(), nn.Linear(hidden, outputs))


def _layers(network: nn.Sequential) -> list[Layer]:
    """Dense layers, with each batch normalisation folded into the one before it."""
    layers: list[Layer] = []
    for part in network:
        if isinstance(part, nn.Linear):
            layers.append(Layer(_array(part.weight), _array(part.bias), "Linear"))
        elif isinstance(part, nn.BatchNorm1d):
            scale = _array(part.weight / (part.running_var + part.eps).sqrt())
            bias = (layers[-1].bias - _array(part.running_mean)) * scale + _array(part.bias)
            layers[-1] = Layer(layers[-1].weights * scale[:, None], bias, "Linear")
        else:
            layers[-1] = layers[-1]._replace(activation="Relu")
    return layers


def _array(tensor: torch.Tensor) -> np.ndarray:
    return tensor.detach().cpu().numpy()
