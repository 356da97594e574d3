import pickle

import numpy as np
import pytest
from scipy.io import savemat

from eqnet.channels import load_responses, make_channel
from eqnet.channels.formats.arrays import read_array

rng = np.random.default_rng(0)
H = rng.normal(size=(11, 30, 3, 2)) + 1j * rng.normal(size=(11, 30, 3, 2))
H /= np.sqrt(np.mean(abs(H) ** 2))


def cells(items):
    array = np.empty(len(items), object)
    for place, item in enumerate(items):
        array[place] = item
    return array


WRITERS = {
    "h.npy": lambda path, h: np.save(path, h),
    "fortran.npy": lambda path, h: np.save(path, np.asfortranarray(h).astype(">c16")),
    "h.npz": lambda path, h: np.savez_compressed(path, csi=h, rate=20e6, note="home"),
    "h.mat": lambda path, h: savemat(path, {"note": "home", "csi": h, "f": np.arange(30)}),
    "it's é.MAT": lambda path, h: savemat(path, {"H": h, "s": {"a": 1}}, do_compression=True),
    "cells.mat": lambda path, h: savemat(path, {"rate": 2e7, "c": cells(list(h))}),
    "structs.mat": lambda path, h: savemat(
        path, {"log": cells([{"perm": [1, 2], "csi": each, "note": "x"} for each in h])}
    ),
}


def saved(folder, name, h):
    with (folder / name).open("wb") as file:
        WRITERS[name](file, h)
    return folder / name


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_every_format_and_scale_gives_the_same_channel(tmp_path, name, scale):
    np.testing.assert_allclose(load_responses(saved(tmp_path, name, H * scale), 3, 2), H, atol=1e-6)


def test_ambiguous_axes_must_be_named(tmp_path):
    path = saved(tmp_path, "h.mat", H.transpose(3, 2, 1, 0))
    with pytest.raises(ValueError, match=r"ambiguous.*axes"):
        load_responses(path, 3, 2)
    named = load_responses(path, 3, 2, axes="TX, rx, subcarriers, time")
    np.testing.assert_allclose(named, H, atol=1e-6)


def test_integer_parts_on_an_axis_of_their_own(tmp_path):
    path = saved(tmp_path, "h.mat", (np.stack([H.real, H.imag], -1) * 5000).astype(np.int16))
    named = load_responses(path, 3, 2, axes="snapshot,subcarrier,receive,transmit,iq")
    np.testing.assert_allclose(named, H, atol=1e-3)


def test_replay_plays_every_snapshot_once_a_pass(tmp_path):
    path = saved(tmp_path, "h.npy", H)
    in_order = make_channel(path, 3, 2, shuffle=False).draw(660).reshape(2, *H.shape)
    np.testing.assert_allclose(in_order, [H, H], atol=1e-6)
    shuffled = make_channel(path, 3, 2, seed=1).draw(330).reshape(H.shape)
    order = [np.abs(H - snapshot).sum(axis=(1, 2, 3)).argmin() for snapshot in shuffled]
    assert order != sorted(order) == list(range(11))


def test_a_smaller_link_takes_the_first_antennas(tmp_path):
    h, original = load_responses(saved(tmp_path, "h.npz", H), 2, 1), H[:, :, :2, :1]
    np.testing.assert_allclose(h, original / np.sqrt(np.mean(abs(original) ** 2)), atol=1e-5)


@pytest.mark.parametrize(
    ("h", "message"),
    [
        (H[:, :, :1], "1 receive and 2 transmit"),
        (H * 0, "every entry is 0"),
        (H[:0], "entries"),
        (np.where(np.arange(11)[:, None, None, None] == 4, np.nan, H), "first number 4"),
        (np.array([{"a": 1}]), "never loaded"),
        (H[:2, :2, :2], "ambiguous"),
    ],
)
def test_an_unusable_array_is_refused_by_name(tmp_path, h, message):
    with pytest.raises(ValueError, match=rf"h\.npy.*{message}"):
        make_channel(saved(tmp_path, "h.npy", h), 2, 2)


def test_several_arrays_need_a_variable(tmp_path):
    np.savez(tmp_path / "two.npz", up=H, down=-H)
    with pytest.raises(ValueError, match=r"up.*down.*variable"):
        load_responses(tmp_path / "two.npz", 3, 2)
    down = load_responses(tmp_path / "two.npz", 3, 2, variable="down")
    np.testing.assert_allclose(down, -H, atol=1e-6)


def test_cells_of_antennas_and_cells_that_differ(tmp_path, caplog):
    grid = cells([H[..., r, t] for r in range(3) for t in range(2)]).reshape(3, 2)
    savemat(tmp_path / "h.mat", {"run": {"grid": grid, "odd": cells([*H, H[0, :, :1], []])}})
    h = load_responses(tmp_path / "h.mat", 3, 2, "rx,tx,snapshot,subcarrier", "run.grid")
    np.testing.assert_allclose(h, H, atol=1e-6)
    assert not caplog.text
    h = load_responses(tmp_path / "h.mat", 3, 2, variable="run.odd")
    np.testing.assert_allclose(h, H, atol=1e-6)
    assert "left out 2 cells of run.odd" in caplog.text


def save_as_version_7_3(path):
    """Laid out as MATLAB does: after a header of 512 bytes, transposed, and cells as references."""
    h5py = pytest.importorskip("h5py")

    def put(group, name, array):
        group[name] = np.rec.fromarrays([array.T.real, array.T.imag], names="real,imag")
        group[name].attrs["MATLAB_class"] = np.bytes_("double")
        return group[name].ref

    with h5py.File(path, "w", userblock_size=512) as file:
        put(file, "whole", H)
        file["note"] = np.ones((9, 9), "u2")
        file["note"].attrs["MATLAB_class"] = np.bytes_("char")
        kept = file.create_group("#refs#")
        links = [[put(kept, str(number), each) for number, each in enumerate(H)]]
        file.create_dataset("trace/csi", data=links, dtype=h5py.ref_dtype)
        loop = file.create_dataset("loop", (1, 1), h5py.ref_dtype)
        loop[0, 0] = loop.ref
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")
    return path


def test_version_7_3(tmp_path):
    path = save_as_version_7_3(tmp_path / "h.mat")
    np.testing.assert_allclose(load_responses(path, 3, 2, variable="trace.csi"), H, atol=1e-6)
    np.testing.assert_allclose(read_array(path, may_crash=True).array, H)
    with pytest.raises(ValueError, match="nested more than 8 deep"):
        read_array(path, "loop", may_crash=True)


def test_a_crash_of_the_hdf5_library_is_a_damaged_file(tmp_path, monkeypatch):
    (tmp_path / "h5py.py").write_text("import os; os._exit(139)")
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "h.mat").write_bytes(b"MATLAB 7.3 MAT-file")
    with pytest.raises(ValueError, match="is damaged: the HDF5 library failed"):
        load_responses(tmp_path / "h.mat", 2, 2)


@pytest.mark.parametrize("centred", [False, True])
@pytest.mark.parametrize("junk", [0, 1e-3, 30])
def test_null_subcarriers_are_left_out_and_named(tmp_path, caplog, centred, junk):
    h = np.tile(H, (1, 9, 1, 1))[:, :242]
    whole = np.zeros((11, 256, 3, 2), complex)
    whole[:, np.r_[-122:-1, 2:123]] = h
    whole[:, [0, 1, 127, 128, 129]] = junk
    path = saved(tmp_path, "h.mat", np.fft.fftshift(whole, 1) if centred else whole)
    np.testing.assert_allclose(load_responses(path, 3, 2), h / np.std(h), atol=1e-2)
    assert "left out 14 null subcarriers of 256" in caplog.text


@pytest.mark.parametrize("centres", [[-96], [-96, -32], [-96, -32, 32, 96]])
def test_narrow_frames_in_a_wide_measurement_are_kept_alone(tmp_path, caplog, centres):
    h = np.tile(H, (1, 7, 1, 1))[:, : 52 * len(centres)]
    whole = np.full((11, 256, 3, 2), 0.05, complex)
    whole[:, np.add.outer(centres, np.r_[-26:0, 1:27]).ravel()] = h
    read = load_responses(saved(tmp_path, "h.npy", whole), 3, 2)
    assert read.shape == h.shape
    np.testing.assert_allclose(read, h / np.std(h), atol=1e-2)
    assert f"left out {256 - h.shape[1]} null subcarriers" in caplog.text


def test_a_full_band_is_kept_and_junk_in_an_unknown_layout_is_named(tmp_path, caplog):
    h = np.tile(H, (1, 3, 1, 1))
    assert load_responses(saved(tmp_path, "h.npy", h[:, :64]), 3, 2).shape[1] == 64
    assert not caplog.text
    h[:, 7] *= 100
    assert load_responses(saved(tmp_path, "h.npz", h), 3, 2).shape[1] == 90
    assert "hold 99% of the power" in caplog.text


def test_pickles_huge_shapes_and_missing_files_are_refused(tmp_path):
    (tmp_path / "pickle.npy").write_bytes(pickle.dumps(H))
    (tmp_path / "new.mat").write_bytes(b"MATLAB 7.3 MAT-file".ljust(600))
    with (tmp_path / "huge.npy").open("wb") as file:
        header = {"descr": "<c8", "fortran_order": False, "shape": (10**12, 2, 2)}
        np.lib.format.write_array_header_1_0(file, header)
    messages = {
        "pickle.npy": "no NumPy",
        "new.mat": "cannot read it|needs h5py",
        "huge.npy": "entries",
        "no.npz": "No such",
    }
    for name, message in messages.items():
        with pytest.raises(ValueError, match=message):
            load_responses(tmp_path / name, 2, 2)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", WRITERS)
def test_a_damaged_file_loads_or_raises_value_error(tmp_path, name):
    clean = saved(tmp_path, name, H[:5, :4]).read_bytes()
    fuzz = np.random.default_rng(1)
    refused = 0
    for trial in range(300):
        data = np.frombuffer(clean, np.uint8).copy()
        data[fuzz.integers(0, 400, 3) * fuzz.choice([1, -1])] = fuzz.integers(0, 256, 3)
        path = tmp_path / f"{trial}{name}"
        path.write_bytes(data[: fuzz.integers(len(data)) if trial % 4 == 0 else None].tobytes())
        try:
            assert np.isfinite(load_responses(path, 3, 2)).all()
        except ValueError as error:
            assert name in str(error)
            refused += 1
    assert refused >= 60
