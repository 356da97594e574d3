import pytest

from eqnet.models.store import SHIPPED_FOLDER, load_model
from eqnet_training.overrides import load_with_overrides
from eqnet_training.recipe import check_recipe, load_recipe, shipped_recipes


@pytest.mark.parametrize("name", sorted(set(shipped_recipes()) - {"eqnet"}))
def test_every_shipped_recipe_loads_under_its_name(name):
    assert load_recipe(name).name == name


@pytest.mark.parametrize(
    "manifest", sorted(SHIPPED_FOLDER.glob("*/manifest.yaml")), ids=lambda p: p.parent.name
)
def test_every_shipped_model_comes_from_its_committed_recipe(manifest):
    model = load_model(manifest)
    assert check_recipe(model.manifest.recipe, manifest) == load_recipe(model.name)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("quantiser: {}", 'did you mean "quantizer"'),
        ("quantizer: {loss: mse}", "quantizer.loss: should be 'cross-entropy' or 'weighted-mse'"),
        ("quantizer: {latent_bits: [4, 4, 4]}", "quantizer.latent_bits: .* add up to 18"),
        ("quantizer: {rows: 2}", "rows: 1"),
        ("teacher: eqnet", "teacher: .*choose from exact"),
        ("data: [{snr_db: [20, 10]}]", r"data\[0\].snr_db: must be \[lowest, highest\]"),
        ("data: [{channel: cdl-z}]", r"data\[0\].channel.name: .*cdl-a"),
        ("uses: 1e12", "uses: may hold up to"),
        ("name: ../elsewhere", "name: "),
    ],
)
def test_a_mistake_names_the_file_the_key_and_what_is_allowed(tmp_path, line, message):
    path = tmp_path / "mine.yaml"
    path.write_text(f"kind: eqnet\nstreams: 2\nmodulation: 64-QAM\n{line}\n")
    with pytest.raises(ValueError, match=f"mine.yaml: .*{message}"):
        load_recipe(path)


def test_paths_in_a_recipe_start_at_its_folder(tmp_path):
    path = tmp_path / "mine.yaml"
    path.write_text("Kind: EQ-Net\nstreams: 2\nmodulation: qam16\ndata: [{channel: room.npz}]\n")
    assert load_recipe(path).data[0].channel.name == str(tmp_path / "room.npz")


@pytest.mark.parametrize(
    ("recipe", "values", "channel", "name"),
    [
        ("eqnet", {"streams": 3, "modulation": "QAM64"}, None, "eqnet-3x3-64qam"),
        (
            "eqnet",
            {"streams": 2, "modulation": "16qam", "bits_per_llr": 2},
            None,
            "eqnet-2x2-16qam-2bit",
        ),
        ("eqnet", {"start_from": "eqnet-2x2-64qam"}, "a b.npz", "eqnet-2x2-64qam-own"),
        ("eqnet-2x2-64qam", {}, "cdl-a", "eqnet-2x2-64qam-own"),
        ("vector-64qam", {}, "cdl-a", "vector-64qam-own"),
        ("eqnet-list", {}, "cdl-a", "eqnet-list-own"),
        ("eqnet-2x2-64qam", {"name": "mine"}, "cdl-a", "mine"),
    ],
)
def test_only_a_general_model_takes_the_name_that_links_look_for(recipe, values, channel, name):
    changed = load_with_overrides(recipe, values, channel)
    assert changed.name == name
    assert not channel or channel in changed.model_dump_json()


def test_a_channel_is_refused_where_the_kind_has_none():
    with pytest.raises(ValueError, match="kind nos takes no --channel"):
        load_with_overrides("nos-32", {}, "cdl-a")
