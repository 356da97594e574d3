import io
import shutil

import numpy as np
import pytest

import eqnet
from eqnet.models.dense import Network
from eqnet.models.network import Session, dense_from_onnx
from eqnet.models.store import SHIPPED_FOLDER, load_model, model_folders, save_model

SHIPPED = [folder for folder in model_folders() if folder.parent == SHIPPED_FOLDER]


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(SHIPPED_FOLDER / "eqnet-2x2-64qam", tmp_path / "mon modèle 'n°1'")


def resave(folder, **files):
    model = load_model(folder)
    description = model.manifest.model_dump(exclude={"format", "checksums", "fingerprint"})
    save_model(folder, model.files | files, **description)


def test_the_shipped_models_are_whole_and_small():
    assert sum(len(data) for each in SHIPPED for data in load_model(each).files.values()) < 15e6


# The paper's designs are no chains of layers, so they run in onnxruntime itself.
@pytest.mark.parametrize(
    "path",
    sorted(SHIPPED_FOLDER.glob("eqnet-[!p]*/*.onnx")),
    ids=lambda p: f"{p.parent.name}/{p.stem}",
)
def test_our_kernel_agrees_with_onnxruntime(path):
    session = Session(path.read_bytes())
    x = np.random.default_rng(0).uniform(-1, 1, (37, session.inputs)).astype(np.float32)
    out = np.empty((37, session.outputs), np.float32)
    assert dense_from_onnx(path.read_bytes())
    Network(path.read_bytes(), session.inputs, session.outputs)(x, out)
    np.testing.assert_allclose(out, session(x), atol=5e-3, rtol=1e-3)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_manifest_saved_by_another_editor_is_the_same_model(folder, encoding):
    manifest = folder / "manifest.yaml"
    manifest.write_text(manifest.read_text(), encoding, newline="\r\n")
    ours = eqnet.make_quantizer("eqnet", 2, "64qam", model=folder)
    assert ours.identity == eqnet.make_quantizer("eqnet", 2, "64qam").identity


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("decoder.onnx", lambda data: data[:-9], "decoder.onnx is cut off or altered"),
        ("codebooks.npz", lambda data: data[:99] + b"?" + data[100:], "codebooks.npz is cut off"),
        ("manifest.yaml", lambda data: data[:-40], "manifest.yaml"),
        ("manifest.yaml", lambda data: data.replace(b"rows: 1", b"rows: 2"), "was altered"),
        ("manifest.yaml", lambda data: data.replace(b"format: 1", b"format: 2", 1), "format 2"),
        ("manifest.yaml", lambda data: data.replace(b"decoder.onnx", b"../x.onnx"), "checksums"),
    ],
)
def test_a_damaged_model_is_refused_by_name(folder, name, change, message):
    (folder / name).write_bytes(change((folder / name).read_bytes()))
    with pytest.raises(ValueError, match=f"mon modèle.*{message}"):
        eqnet.make_detector("eqnet", 2, "64qam", model=folder)


def test_well_signed_nonsense_is_refused(folder):
    pickled = io.BytesIO()
    np.savez(pickled, levels=np.array([{}], object))
    resave(folder, **{"codebooks.npz": pickled.getvalue()})
    with pytest.raises(ValueError, match=r"codebooks\.npz cannot be read"):
        eqnet.make_quantizer("eqnet", 2, "64qam", model=folder)
    resave(folder, **{"estimator.onnx": (folder / "encoder.onnx").read_bytes()})
    with pytest.raises(ValueError, match=r"estimator\.onnx: a network has 6 inputs"):
        eqnet.make_detector("eqnet", 2, "64qam", model=folder)
    resave(folder, **{"estimator.onnx": b"not a network"})
    with pytest.raises(ValueError, match="not an ONNX file"):
        eqnet.make_detector("eqnet", 2, "64qam", model=folder)


def test_a_misspelt_or_foreign_model_is_named():
    with pytest.raises(ValueError, match='did you mean "eqnet-2x2-64qam"'):
        load_model("eqnet-2x2-64qm")
    with pytest.raises(ValueError, match="of the kind llrnet, not eqnet"):
        eqnet.make_detector("eqnet", 2, "64qam", model="llrnet-64qam")
