"""From a NOS recipe to a model's files."""

import numpy as np

from eqnet.channels import make_channel
from eqnet.nos import codebook as stored
from eqnet.nos import neural
from eqnet_training.loop import Run, Trained
from eqnet_training.nos.direct import DirectCodebook
from eqnet_training.nos.paper import PaperCodebook
from eqnet_training.nos.recipe import Recipe

_CHANNEL_DRAWS = 100


def train(recipe: Recipe, run: Run) -> Trained:
    module = PaperCodebook(recipe) if recipe.method == "paper" else DirectCodebook(recipe)
    run.fit("codebook", module, module.loss, recipe.schedule)
    codebook = module.codebook().detach().cpu().numpy()
    files = {stored.FILE: stored.pack_codebook(codebook)}
    if recipe.method == "paper" and recipe.keep_decoder:
        files[neural.FILE] = module.export_decoder()

    # 4×4 where the length allows it, so that codebooks trained on other antennas can be compared.
    antennas = recipe.streams if recipe.samples % 4 else 4
    h = make_channel("rayleigh", antennas, antennas, seed=recipe.seed).draw(_CHANNEL_DRAWS)
    correlation = {
        "sent": stored.correlation(codebook, np.eye(antennas, dtype=np.complex64)[None]),
        "received": stored.correlation(codebook, h),
    }
    for place, figures in correlation.items():
        shown = ", ".join(f"{name} {value} dB" for name, value in figures.items())
        run.console.print(f"Correlation as {place}: {shown}", soft_wrap=True)
    details = {"streams": recipe.streams, "receivers": recipe.receivers}
    return Trained(
        files,
        link={"bits": recipe.bits},
        snr_db=(recipe.snr_db, recipe.snr_db),
        details=details | {"correlation_db": correlation},
    )
