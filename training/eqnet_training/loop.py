"""The one training loop: progress, checkpoints, resuming, and the hand-over to the model store."""

import hashlib
import shutil
import time
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import torch
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn

from eqnet.models.network import Session
from eqnet.models.store import Model, save_model
from eqnet.support.writing import replacing
from eqnet_training.recipe import KINDS, BaseRecipe, Schedule
from eqnet_training.soap import Soap

CHECKPOINT_SECONDS = 20
_WARM_UP = 0.02
_OPTIMIZERS = {"adam": torch.optim.Adam, "soap": Soap}


class Step(NamedTuple):
    """number counts from 0, and progress goes from 0 to 1 over the stage."""

    number: int
    progress: float


@dataclass
class Trained:
    """What a kind's `train` returns: the model's files and its part of the manifest."""

    files: dict[str, bytes]
    link: dict[str, Any]
    snr_db: tuple[float, float]
    details: dict[str, Any] = field(default_factory=dict)


class Run:
    """One training of one recipe, in stages. A stage that was finished earlier is only loaded."""

    def __init__(self, recipe: BaseRecipe, folder: Path) -> None:
        self.seed = recipe.seed
        self.device = torch.device("cuda" if torch.cuda.is_available() else "cpu")
        self.seconds = 0.0
        self.console = Console(stderr=True, markup=False, highlight=False)
        # A changed recipe starts afresh, and leaves the other's checkpoints as they are.
        digest = hashlib.sha256(recipe.model_dump_json().encode()).hexdigest()
        self.checkpoints = folder / f"checkpoints-{digest[:12]}"
        self.checkpoints.mkdir(parents=True, exist_ok=True)

    def seed_for(self, *purpose: object) -> int:
        """A seed for one purpose, the same in a resumed run."""
        return int(hashlib.sha256(repr((self.seed, *purpose)).encode()).hexdigest()[:15], 16)

    def fit(
        self,
        stage: str,
        module: torch.nn.Module,
        loss: Callable[[Step], torch.Tensor],
        schedule: Schedule,
    ) -> None:
        """Minimise `loss` over the parameters of `module` that require a gradient.

        torch is seeded anew for each step. Keep any other state in the module's buffers.
        """
        module.to(self.device).train()
        parameters = [each for each in module.parameters() if each.requires_grad]
        if not parameters:
            return
        optimizer = _OPTIMIZERS[schedule.optimizer](parameters, lr=schedule.learning_rate)
        path = self.checkpoints / f"{stage}.npz"
        number, earlier = _restore(path, module, optimizer) if path.exists() else (0, 0.0)
        if number:
            self.console.print(f"{stage}: resuming from step {number}")
        started, saved, average = time.process_time() - earlier, time.monotonic(), 0.0

        def spent() -> float:
            return time.process_time() - started

        def progress() -> float:
            if schedule.seconds:
                return spent() / schedule.seconds
            return number / schedule.steps if schedule.steps else 1.0

        try:
            with _Display(self.console, stage) as display:
                while (done := progress()) < 1:
                    rate = min(1 - done, 0.05 + done / _WARM_UP)
                    optimizer.param_groups[0]["lr"] = schedule.learning_rate * rate
                    self._reseed(self.seed_for(stage, number))
                    value = _descend(loss(Step(number, done)), optimizer, parameters)
                    if not np.isfinite(value):
                        raise ValueError(f"{stage}: training diverged; lower its learning_rate")
                    average += (value - average) * (0.01 if average else 1)
                    number += 1
                    display.show(progress(), average)
                    if time.monotonic() - saved > CHECKPOINT_SECONDS:
                        _save(path, module, optimizer, number, spent())
                        saved = time.monotonic()
        except KeyboardInterrupt:
            _save(path, module, optimizer, number, spent())
            self.console.print(f"{stage}: saved step {number}; the same command resumes it")
            raise
        _save(path, module, optimizer, number, spent())
        self.seconds += spent()
        module.eval()

    def _reseed(self, seed: int) -> None:
        # torch.manual_seed visits every kind of device, and takes longer than a small step.
        torch.default_generator.manual_seed(seed)
        if self.device.type == "cuda":
            torch.cuda.manual_seed(seed)


def train(recipe: BaseRecipe, folder: Path) -> Model:
    """Train a recipe into `folder`, going on from any checkpoint of it there."""
    run = Run(recipe, folder)
    run.console.print(f"Training {recipe.name} on the {run.device.type.upper()}")
    torch.manual_seed(recipe.seed)
    trained = import_module(f"{KINDS[recipe.kind]}.train").train(recipe, run)
    model = save_model(
        folder,
        trained.files,
        name=recipe.name,
        kind=recipe.kind,
        link=trained.link,
        snr_db=trained.snr_db,
        details=trained.details,
        seed=recipe.seed,
        training_seconds=round(run.seconds, 1),
        recipe=recipe.model_dump(mode="json"),
    )
    shutil.rmtree(run.checkpoints)
    return model


def check_export(onnx: bytes, network: Callable[[torch.Tensor], Any], x: torch.Tensor) -> bytes:
    """Return `onnx` if onnxruntime gives for `x` what the torch network gives."""
    with torch.no_grad():
        expected = network(x).cpu().numpy()
    error = np.abs(Session(onnx)(x.cpu().numpy()) - expected).max()
    if not error <= 1e-3 * max(1, np.abs(expected).max()):
        raise RuntimeError(f"the exported network differs from the trained one by {error:.3g}")
    return onnx


def _descend(loss: torch.Tensor, optimizer: Any, parameters: list[torch.Tensor]) -> float:
    optimizer.zero_grad()
    loss.backward()
    torch.nn.utils.clip_grad_norm_(parameters, 1.0, foreach=True)
    value = loss.item()
    if np.isfinite(value):
        optimizer.step()
    return value


class _Display:
    """A progress bar on a terminal, and a line for each tenth elsewhere."""

    def __init__(self, console: Console, stage: str) -> None:
        columns = (TextColumn(stage), BarColumn(), TextColumn("{task.description}"))
        self._bar = Progress(
            *columns, TimeRemainingColumn(), console=console, disable=not console.is_terminal
        )
        self._task = self._bar.add_task("", total=1)
        self._stage = stage
        self._tenths = 0

    def __enter__(self) -> "_Display":
        self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._bar.stop()

    def show(self, progress: float, loss: float) -> None:
        text = f"{min(progress, 1):4.0%}  loss {loss:.5f}"
        self._bar.update(self._task, completed=progress, description=text)
        if self._bar.disable and int(progress * 10) > self._tenths:
            self._tenths = int(progress * 10)
            self._bar.console.print(f"{self._stage}: {text}")


def _save(path: Path, module: Any, optimizer: Any, number: int, seconds: float) -> None:
    tensors = {f"module/{name}": value for name, value in module.state_dict().items()}
    for index, state in optimizer.state_dict()["state"].items():
        tensors |= {f"optimizer/{index}/{name}": value for name, value in state.items()}
    arrays = {name: value.detach().cpu().numpy() for name, value in tensors.items()}
    with replacing(path) as file:
        np.savez(file, format=1, number=number, seconds=seconds, **arrays)


def _restore(path: Path, module: Any, optimizer: Any) -> tuple[int, float]:
    weights: dict[str, torch.Tensor] = {}
    state: dict[int, dict[str, torch.Tensor]] = {}
    try:
        with np.load(path, allow_pickle=False) as arrays:
            for key in arrays.files:
                owner, _, name = key.partition("/")
                if owner == "module":
                    weights[name] = torch.from_numpy(arrays[key])
                elif owner == "optimizer":
                    index, _, name = name.partition("/")
                    state.setdefault(int(index), {})[name] = torch.from_numpy(arrays[key])
            module.load_state_dict(weights)
            optimizer.load_state_dict(optimizer.state_dict() | {"state": state})
            return int(arrays["number"]), float(arrays["seconds"])
    except (ValueError, KeyError, OSError, EOFError, RuntimeError, zipfile.BadZipFile) as error:
        raise ValueError(f"checkpoint {path} is damaged ({error}); delete it to go on") from None
