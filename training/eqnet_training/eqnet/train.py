"""Train an EQ-Net recipe."""

import torch
from torch import nn

from eqnet.detection.features import feature_count
from eqnet.models.eqnet_model import (
    CODEBOOKS,
    DECODER,
    ENCODER,
    ESTIMATOR,
    KIND,
    Details,
    SoftBitModel,
)
from eqnet.models.network import Layer
from eqnet.models.store import load_model, pack_arrays
from eqnet_training.dense import Dense
from eqnet_training.eqnet import networks
from eqnet_training.eqnet.autoencoder import Autoencoder, apply, fit_codebooks, train_autoencoder
from eqnet_training.eqnet.data import make_data
from eqnet_training.eqnet.estimator import train_estimator
from eqnet_training.eqnet.recipe import Recipe
from eqnet_training.loop import Run, Trained, check_export

_CHECKED_ROWS = 2048


def train(recipe: Recipe, run: Run) -> Trained:
    stage, receivers = recipe.estimator, recipe.data[0].receivers or recipe.streams
    pair, estimator = _new_pair(recipe), _new_estimator(recipe, receivers)
    if recipe.start_from:
        _take_over(recipe, recipe.start_from, pair, estimator)
    pair.to(run.device)
    data = make_data(recipe, run.seed_for, run.console.print)
    llrs = torch.from_numpy(data.llrs).to(run.device).reshape(-1, recipe.row_llrs)
    files = {}

    def second_stage() -> None:
        if stage is None or estimator is None:
            return
        passes = len(llrs) if stage.design == "features" else len(data.llrs)
        features = torch.from_numpy(data.features).to(run.device).reshape(passes, -1)
        train_estimator(recipe, stage, run, estimator, pair, features, llrs.reshape(passes, -1))
        files[ESTIMATOR] = check_export(estimator.onnx(), estimator, features[:_CHECKED_ROWS])

    single_stage = stage is not None and stage.single_stage
    if single_stage:  # which leaves the decoder frozen, for the encoder to learn against
        second_stage()
    train_autoencoder(recipe, run, pair, llrs)
    files[CODEBOOKS] = pack_arrays(**fit_codebooks(recipe, run, pair, llrs))
    if not single_stage:
        second_stage()
    some = llrs[:_CHECKED_ROWS]
    files[ENCODER] = check_export(pair.encoder.onnx(), pair.encoder, some)
    files[DECODER] = check_export(pair.decoder.onnx(), pair.decoder, apply(pair.encoder, some))
    details = Details(
        rows=recipe.quantizer.rows,
        latents=recipe.latents,
        bits_per_llr=recipe.bits_per_llr,
        estimator=("features" if stage.design == "features" else "raw") if stage else None,
        iterations=stage.iterations if stage else 1,
        receivers=receivers,
    )
    link = {"streams": recipe.streams, "modulation": recipe.modulation}
    return Trained(files, link, data.snr_db, details.model_dump())


def _new_pair(recipe: Recipe) -> Autoencoder:
    stage, llrs = recipe.quantizer, recipe.row_llrs
    activation = networks.ACTIVATION if stage.design == "shared" else "Relu"
    encoder = networks.Encoder(
        Dense([2 * llrs, *stage.encoder, recipe.latents], activation, "Tanh")
    )
    if stage.design == "branched":
        decoder = networks.BranchedDecoder(recipe.latents, stage.decoder, llrs)
    else:
        decoder = networks.Chain(
            Dense([recipe.latents, *stage.decoder, llrs], activation, "Linear")
        )
    return Autoencoder(encoder, decoder, llrs)


def _new_estimator(recipe: Recipe, receivers: int) -> nn.Module | None:
    stage = recipe.estimator
    if stage is None:
        return None
    if stage.design == "residual":
        latents = recipe.latents * recipe.streams // recipe.quantizer.rows
        width = stage.hidden[0] if stage.hidden else latents
        hidden = "HardSwish" if stage.activation == "hardswish" else "Relu"
        shape = receivers, recipe.streams, width, stage.blocks, latents
        return networks.ResidualEstimator(*shape, hidden)
    sizes = [feature_count(recipe.bits), *stage.hidden, recipe.latents]
    return networks.Chain(Dense(sizes, networks.ACTIVATION, "Tanh"))


def _take_over(recipe: Recipe, name: str, pair: Autoencoder, estimator: nn.Module | None) -> None:
    """Put a trained model's networks in place of the new ones. A residual estimator stays new."""
    model = load_model(name, KIND, modulation=recipe.modulation)
    start = SoftBitModel(model, recipe.streams, recipe.bits)

    def layers(file: str, inputs: int, outputs: int) -> list[Layer]:
        if found := start.network(file, inputs, outputs).layers:
            return found
        raise ValueError(f"start_from: the {file} of {name} is of another design than the recipe's")

    encoder = layers(ENCODER, recipe.row_llrs, recipe.latents)[networks.Encoder.FIXED_LAYERS :]
    pair.encoder.dense = Dense.from_layers(encoder)
    if isinstance(pair.decoder, networks.BranchedDecoder):
        if not pair.decoder.load(model.file(DECODER)):
            raise ValueError(f"start_from: {name} has not the branched decoder of the recipe")
    else:
        pair.decoder.dense = Dense.from_layers(layers(DECODER, recipe.latents, recipe.row_llrs))
    if isinstance(estimator, networks.Chain) and ESTIMATOR in model.files:
        trained = layers(ESTIMATOR, feature_count(recipe.bits), recipe.latents)
        estimator.dense = Dense.from_layers(trained)
