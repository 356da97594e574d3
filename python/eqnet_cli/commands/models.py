"""`eqnet models`: the models at hand."""

from pathlib import Path
from typing import Any

import typer
from rich.table import Table

from eqnet_cli import output


def command(json: output.JsonOption = False) -> None:
    """List the shipped models and your own, and check each one's files."""
    from eqnet.models.store import model_folders, user_folder

    models = [_describe(folder) for folder in model_folders()]
    if json:
        output.print_json(models)
    else:
        _print_table([model for model in models if "error" not in model])
        output.results.print(f"Your own models go to {user_folder()}")
    errors = [model["error"] for model in models if "error" in model]
    for error in errors:
        output.messages.print(f"eqnet: {error}", style="red")
    if errors:
        raise typer.Exit(1)


def _describe(folder: Path) -> dict[str, Any]:
    from eqnet.models.store import SHIPPED_FOLDER, load_model

    place = {"name": folder.name, "folder": str(folder), "shipped": folder.parent == SHIPPED_FOLDER}
    try:
        model = load_model(folder)
    except ValueError as error:
        return place | {"error": str(error)}
    shown = {"kind", "link", "snr_db", "training_seconds", "fingerprint"}
    sizes = {"files": sorted(model.files), "bytes": sum(map(len, model.files.values()))}
    return place | model.manifest.model_dump(mode="json", include=shown) | sizes


def _print_table(models: list[dict[str, Any]]) -> None:
    table = Table(box=None, pad_edge=False)
    for heading in ("model", "parts", "SNR, dB", "kB", "from"):
        table.add_column(heading, no_wrap=heading != "parts")
    for model in models:
        parts = model["kind"]
        if parts == "eqnet":
            parts = "quantizer" + ", estimator" * ("estimator.onnx" in model["files"])
        snr = "{:.0f} to {:.0f}".format(*model["snr_db"])
        source = "shipped" if model["shipped"] else "yours"
        table.add_row(model["name"], parts, snr, f"{model['bytes'] / 1000:.0f}", source)
    output.results.print(table)
