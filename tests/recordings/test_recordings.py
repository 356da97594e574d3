import io
import json
import tarfile
import tracemalloc
import zipfile

import numpy as np
import pytest
import sigmf

from eqnet.recordings import Recording, RecordingWriter

PARTS = np.random.default_rng(0).integers(-128, 128, (3000, 4)) / 128
SAMPLES = PARTS.view(complex)
DATA = (PARTS * 32768).astype("<i2").tobytes()


def describe(captures=(), **fields):
    info = {"datatype": "ci16_le", "num_channels": 2} | fields
    sections = [{f"core:{key}": value for key, value in each.items()} for each in (info, *captures)]
    return json.dumps({"global": sections[0], "captures": sections[1:]}, indent=1)


def save(folder, text=None, data=DATA, encoding="utf-8"):
    (folder / "it's é.sigmf-meta").write_bytes((text or describe()).encode(encoding))
    (folder / "it's é.sigmf-data").write_bytes(data)
    return folder / "it's é.sigmf-meta"


def archive(folder, name):
    members = {
        "r/._r.sigmf-meta": b"\0",
        "r/r.sigmf-meta": describe().encode(),
        "r/r.sigmf-data": DATA,
    }
    if name.endswith("zip"):
        with zipfile.ZipFile(folder / name, "w", zipfile.ZIP_DEFLATED) as zipped:
            for member, content in members.items():
                zipped.writestr(member, content)
    else:
        with tarfile.open(folder / name, "w:" + name.partition("sigmf.")[2]) as tar:
            for member, content in members.items():
                info = tarfile.TarInfo(member)
                info.size = len(content)
                tar.addfile(info, io.BytesIO(content))
    return folder / name


def read(path, *arguments):
    with Recording(path, *arguments) as recording:
        chunks = [samples for samples, _ in recording]
    return np.concatenate([np.empty((0, recording.channels)), *chunks]), recording.damage


def assert_whole(path, *arguments):
    samples, damage = read(path, *arguments)
    np.testing.assert_array_equal(samples, SAMPLES)
    assert damage is None


def test_the_sigmf_package_validates_and_reads_what_is_written(tmp_path):
    with RecordingWriter(tmp_path / "a.sigmf-meta", 2, 1e6, 2.4e9) as writer:
        writer.write(SAMPLES[:7]), writer.close(), writer.write(SAMPLES[7:])
    theirs = sigmf.sigmffile.fromfile(str(tmp_path / "a.sigmf-meta"))
    theirs.validate()
    np.testing.assert_array_equal(theirs[:], SAMPLES)
    assert_whole(tmp_path / "a.sigmf-data")
    theirs.archive(str(tmp_path / "b.sigmf"))
    assert_whole(tmp_path / "b.sigmf")


@pytest.mark.parametrize(
    ("name", "stored"),
    [
        ("cf32_le", PARTS.astype("<f4")),
        ("cf64_be", PARTS.astype(">f8")),
        ("CI16_BE", (PARTS * 32768).astype(">i2")),
        ("sc16", (PARTS * 32768).astype("<i2")),
        ("ci8_le", (PARTS * 128).astype("i1")),
        ("cu8", (PARTS * 128 + 128).astype("u1")),
    ],
)
def test_each_sample_format_with_metadata_and_raw(tmp_path, name, stored):
    assert_whole(save(tmp_path, describe(datatype=name), stored.tobytes()))
    stored.tofile(tmp_path / "raw.bin")
    assert_whole(tmp_path / "raw.bin", name, 2)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_metadata_reads_the_same_however_it_was_saved(tmp_path, encoding):
    text = (
        describe([{"datetime": "today"}], sample_rate=7).replace("7", "2e7").replace("today", "été")
    )
    path = save(tmp_path, text.replace("\n", "\r\n"), encoding=encoding)
    assert_whole(path)
    with Recording(path) as recording:
        assert (recording.sample_rate, recording.start_time) == (20e6, None)


def test_the_data_type_is_all_that_is_needed(tmp_path):
    samples, _ = read(save(tmp_path, '{"global": {"core:datatype": "ci16_le"}}'))
    np.testing.assert_array_equal(samples.ravel(), SAMPLES.ravel())


@pytest.mark.parametrize("name", ["a.sigmf", "a.sigmf.gz", "a.sigmf.xz", "a.sigmf.zip"])
def test_archives(tmp_path, name):
    assert_whole(archive(tmp_path, name))


def test_another_programs_file_with_headers_and_a_trailer(tmp_path):
    (tmp_path / "x.wav").write_bytes(b"head" + DATA[:800] + b"abc" + DATA[800:] + b"end")
    captures = [{"header_bytes": 4}, {"sample_start": 100, "header_bytes": 3}]
    assert_whole(save(tmp_path, describe(captures, dataset="x.wav", trailing_bytes=3), b""))


def test_dropped_samples_are_a_gap_and_a_retune_is_not(tmp_path):
    captures = [
        {"sample_start": a, "global_index": b} for a, b in [(0, 50), (300, 350), (700, 999)]
    ]
    with Recording(save(tmp_path, describe(captures))) as recording:
        assert [(len(x), gap) for x, gap in recording] == [(300, False), (400, False), (2300, True)]


def test_a_cut_or_altered_file_gives_its_samples_and_says_so(tmp_path):
    samples, damage = read(save(tmp_path, data=DATA[:803]))
    assert len(samples) == 100 and "cut off" in damage
    assert "checksum" in read(save(tmp_path, describe(sha512="0" * 128)))[1]
    path = archive(tmp_path, "a.sigmf")
    path.write_bytes(path.read_bytes()[:12_000])
    samples, damage = read(path)
    assert len(samples) > 1000 and "cut off" in damage
    np.testing.assert_array_equal(samples, SAMPLES[: len(samples)])


def test_a_recording_is_never_loaded_whole(tmp_path):
    with (tmp_path / "big").open("wb") as file:
        file.truncate(100 << 20)
    tracemalloc.start()
    with Recording(tmp_path / "big", "cf32_le") as recording:
        assert sum(len(samples) for samples, _ in recording) == (100 << 20) // 8
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10 << 20


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (describe(datatype="rf32_le"), "complex"),
        (describe(datatype="ci61_le"), "ci16_le"),
        (describe(num_channels=10**9), "num_channels"),
        (describe().replace("num_channels", "num_chanels"), 'mean "core:num_channels"'),
        (describe().replace("core:num_channels", "core:datatype"), "repeated"),
        (describe()[:40], "line 3"),
        ("[" * 100_000, "nested"),
        ("[]", "dictionary"),
        (describe(sample_rate=float("nan")), "finite"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_metadata_is_refused_by_name(tmp_path, text, message):
    with pytest.raises(ValueError, match=rf"sigmf-meta: .*{message}"):
        Recording(save(tmp_path, text))


def test_a_missing_part_or_format_is_named(tmp_path):
    path = save(tmp_path)
    with pytest.raises(ValueError, match="holds ci16_le, not cf32_le"):
        Recording(path, "cf32_le")
    path.with_suffix(".sigmf-data").rename(tmp_path / "raw")
    with pytest.raises(ValueError, match="sigmf-data: cannot be read"):
        Recording(path)
    with pytest.raises(ValueError, match="--format"):
        Recording(tmp_path / "raw")


@pytest.mark.parametrize(
    "name", ["a.sigmf-meta", "a.sigmf", "a.sigmf.gz", "a.sigmf.xz", "a.sigmf.zip"]
)
def test_a_fuzzed_recording_reads_or_raises_value_error(tmp_path, name):
    captures = [{"sample_start": 5, "header_bytes": 8, "datetime": "2020-01-02T03:04:05Z"}]
    path = save(tmp_path, describe(captures)) if "meta" in name else archive(tmp_path, name)
    clean, fuzz, noticed = path.read_bytes(), np.random.default_rng(0), 0
    for trial in range(250):
        data = np.frombuffer(clean, np.uint8).copy()
        places = fuzz.integers(0, min(len(data), fuzz.choice([200, 2600])), 2) * fuzz.choice(
            [1, -1]
        )
        data[places] = fuzz.integers(0, 256, 2)
        path.write_bytes(data[: fuzz.integers(len(data)) if trial % 4 == 0 else None].tobytes())
        try:
            noticed += bool(read(path)[1])
        except ValueError as error:
            assert "sigmf" in str(error)
            noticed += 1
    assert noticed > 50
