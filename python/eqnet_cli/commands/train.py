"""`eqnet train`: a model from a recipe."""

import importlib.util
import shlex
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from eqnet_cli import output


def command(
    recipe: Annotated[
        str,
        typer.Argument(
            help='A YAML file or a shipped recipe\'s name. "eqnet" is for any link or channel.'
        ),
    ],
    out: Annotated[
        Path | None, typer.Option(help="The model's folder. Default: among your own models.")
    ] = None,
    name: Annotated[str | None, typer.Option(help="The model's name.")] = None,
    streams: Annotated[int | None, typer.Option(help="Streams of the link.")] = None,
    modulation: Annotated[str | None, typer.Option(help="Modulation of the link.")] = None,
    bits_per_llr: Annotated[float | None, typer.Option(help="The size to train for.")] = None,
    channel: Annotated[
        str | None,
        typer.Option(help="Train on this channel: a name, or a .npz, .npy or .mat file."),
    ] = None,
    axes: Annotated[str | None, typer.Option(help="The axes of the channel file.")] = None,
    receivers: Annotated[int | None, typer.Option(help="Receive antennas of the channel.")] = None,
    start_from: Annotated[
        str | None, typer.Option("--from", help="Start from this model: a name or a folder.")
    ] = None,
    steps: Annotated[int | None, typer.Option(help="Cut each stage to this many steps.")] = None,
    seed: Annotated[int | None, typer.Option(help="The random seed.")] = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace a model that is already there.")
    ] = False,
    json: output.JsonOption = False,
) -> None:
    """Train a model. The options replace the recipe's values. An interrupted run resumes."""
    from eqnet.models.store import MANIFEST, find_model, user_folder
    from eqnet_training.overrides import load_with_overrides

    values: dict[str, Any] = {
        "name": name,
        "streams": streams,
        "modulation": modulation,
        "bits_per_llr": bits_per_llr,
        "start_from": start_from,
        "seed": seed,
    }
    checked = load_with_overrides(recipe, values, channel, axes, receivers, steps)
    folder = out or user_folder() / checked.name
    if (folder / MANIFEST).exists() and not overwrite:
        raise ValueError(
            f"{folder} already holds a model, which stored soft bits may depend on; "
            "choose another --name or --out, or add --overwrite"
        )
    if importlib.util.find_spec("torch") is None:
        python = shlex.quote(sys.executable)
        raise RuntimeError(f"training needs torch; install it with: {python} -m pip install torch")
    from eqnet_training.loop import train

    manifest = train(checked, folder).manifest
    if json:
        output.print_json({"folder": str(folder), **manifest.model_dump(mode="json")})
        return
    by_name = find_model(manifest.name) == folder
    output.print_summary(
        {
            "model": manifest.name,
            "folder": str(folder),
            "training time": f"{manifest.training_seconds:.0f} s",
            "use it as": f"model={manifest.name if by_name else str(folder.resolve())!r}",
        }
    )
