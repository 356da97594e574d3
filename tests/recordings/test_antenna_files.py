import json
import shutil

import numpy as np
import pytest
import sigmf

from eqnet.recordings import Recording

SAMPLES = np.random.default_rng(0).integers(-99, 99, (3000, 6)).astype(float).view(complex)


@pytest.fixture
def collection(record, tmp_path):
    """The names are out of order, so that only the collection can tell the antennas apart."""
    names = [record(name, SAMPLES[:, [column]]).name for column, name in enumerate("cab")]
    sigmf.SigMFCollection(names, base_path=tmp_path).tofile(tmp_path / "all")
    return tmp_path / "all.sigmf-collection"


def test_several_paths_are_one_antenna_after_another(record, play):
    paths = [record("a", SAMPLES[:, :2]), record("b", SAMPLES[:, 2:])]
    np.testing.assert_array_equal(play(paths)[0], SAMPLES)
    raw = [record(name, SAMPLES[:, [n]]).with_suffix(".sigmf-data") for n, name in enumerate("xy")]
    for channels in (1, 2):
        samples, _, recording = play(raw, "cf32_le", channels)
        np.testing.assert_array_equal(samples, SAMPLES[:, :2])
        assert recording.described


def test_a_collection_as_the_sigmf_package_and_as_version_1_0_write_it(collection, play):
    samples, _, recording = play(collection)
    np.testing.assert_array_equal(samples, SAMPLES)
    assert set(recording.files) == set(collection.parent.iterdir())
    pairs = {"collection": {"core:streams": [["b", "0"], ["c", "0"]]}}
    collection.write_text(json.dumps(pairs), "utf-16")
    np.testing.assert_array_equal(play(collection)[0], SAMPLES[:, [2, 0]])


@pytest.mark.parametrize(("kind", "suffix"), [("tar", ""), ("gztar", ".gz"), ("zip", ".zip")])
def test_the_archive_of_a_collection_packed_and_unpacked(
    collection, play, tmp_path_factory, kind, suffix
):
    folder = collection.parent
    for part in list(folder.glob("?.sigmf-*")):
        (folder / part.stem).mkdir(exist_ok=True)
        part.rename(folder / part.stem / part.name)
    np.testing.assert_array_equal(play(collection)[0], SAMPLES)
    elsewhere = tmp_path_factory.mktemp("archive")
    packed = shutil.make_archive(elsewhere / "x", kind, folder)
    np.testing.assert_array_equal(
        play(shutil.move(packed, elsewhere / f"x.sigmf{suffix}"))[0], SAMPLES
    )


def test_what_one_antenna_dropped_is_left_out_of_all(record, play):
    kept = np.r_[0:1000, 1200:3000]
    jump = [{"sample_start": 0, "global_index": 7}, {"sample_start": 1000, "global_index": 1207}]
    paths = [record("a", SAMPLES[:, :1]), record("b", SAMPLES[kept, 1:], jump)]
    for order, columns in [(paths, [0, 1, 2]), (paths[::-1], [1, 2, 0])]:
        samples, gaps, _ = play(order)
        np.testing.assert_array_equal(samples, SAMPLES[kept][:, columns])
        assert gaps == [1000]


def test_an_antenna_that_ends_early_is_silent_and_its_damage_is_named(record, play):
    paths = [record("a", SAMPLES[:, :1]), record("b", SAMPLES[:2000, 1:2], sha512="0" * 128)]
    samples, _, recording = play(paths)
    np.testing.assert_array_equal(samples[:, 0], SAMPLES[:, 0])
    assert not samples[2000:, 1].any() and "b.sigmf-meta does not match" in recording.damage


def test_files_that_do_not_belong_together_are_refused(record, collection):
    one = record("one", SAMPLES, [{"frequency": 1e9}], sample_rate=1e6)
    for other, message in [
        (record("fast", SAMPLES, sample_rate=2e6), "sample rate: 1,000,000, 2,000,000"),
        (record("high", SAMPLES, [{"frequency": 2e9}]), "differ in their frequency"),
        (one.with_suffix(".sigmf-data"), "given twice"),
    ]:
        with pytest.raises(ValueError, match=message):
            Recording([one, other])
    (collection.parent / "a.sigmf-meta").unlink()
    with pytest.raises(ValueError, match=r"a\.sigmf-meta: cannot be read"):
        Recording(collection)


def test_a_fuzzed_collection_reads_or_raises_value_error(collection, play):
    clean, fuzz, refused = collection.read_bytes(), np.random.default_rng(0), 0
    for _ in range(200):
        data = np.frombuffer(clean, np.uint8).copy()
        data[fuzz.integers(0, len(data), 2)] = fuzz.integers(0, 256, 2)
        collection.write_bytes(data.tobytes())
        try:
            assert len(play(collection)[0]) == len(SAMPLES)
        except ValueError:
            refused += 1
    assert refused > 50
