import pickle

import numpy as np
import pytest
from scipy.io import savemat

from eqnet.channels import load_responses, make_channel

rng = np.random.default_rng(0)
H = rng.normal(size=(11, 30, 3, 2)) + 1j * rng.normal(size=(11, 30, 3, 2))
H /= np.sqrt(np.mean(abs(H) ** 2))

WRITERS = {
    "h.npy": lambda path, h: np.save(path, h),
    "fortran.npy": lambda path, h: np.save(path, np.asfortranarray(h).astype(">c16")),
    "h.npz": lambda path, h: np.savez_compressed(path, csi=h, rate=20e6, note="home"),
    "h.mat": lambda path, h: savemat(path, {"note": "home", "csi": h, "f": np.arange(30)}),
    "it's é.MAT": lambda path, h: savemat(path, {"H": h, "s": {"a": 1}}, do_compression=True),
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


def test_a_smaller_link_takes_the_first_antennas(shared):
    h = load_responses(shared / "channels/home_3x2.npz", 2, 2)
    original = np.load(shared / "channels/home_3x2.npz")["h"][:, :, :2]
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


def test_pickles_huge_shapes_and_missing_files_are_refused(tmp_path):
    (tmp_path / "pickle.npy").write_bytes(pickle.dumps(H))
    (tmp_path / "new.mat").write_bytes(b"MATLAB 7.3 MAT-file".ljust(600))
    with (tmp_path / "huge.npy").open("wb") as file:
        header = {"descr": "<c8", "fortran_order": False, "shape": (10**12, 2, 2)}
        np.lib.format.write_array_header_1_0(file, header)
    messages = {
        "pickle.npy": "no NumPy",
        "new.mat": "-v7",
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
