import csv
import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import norm

from eqnet import make_channel
from eqnet.simulation import Sweep, error_rates, load_study, losses, shipped_scenarios
from eqnet.simulation import sweep as sweep_module
from eqnet.simulation.results import write_csv

COMPAT = Path(__file__).parents[1] / "compat"


def simulate(path, journal=None, workers=1, **changes):
    sweep = Sweep(load_study(path, **changes), journal)
    sweep.run(workers)
    return error_rates(sweep)


def read_csv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def batches_run(monkeypatch):
    calls, run_batch = [], sweep_module.run_batch
    monkeypatch.setattr(sweep_module, "run_batch", lambda *a: calls.append(a[1:]) or run_batch(*a))
    return calls


@pytest.mark.parametrize(
    ("streams", "modulation", "detector", "snr_db", "published"),
    [
        (2, "64qam", "exact", 15.5, 0.188),
        (2, "64qam", "exact", 16, 0.0838),
        (2, "64qam", "lmmse", 16, 0.155),
        (1, "256qam", "exact", 17, 0.313),
        (4, "16qam", "lmmse", 12, 0.284),
    ],
)
def test_the_link_matches_an_independent_simulation(
    scenario, streams, modulation, detector, snr_db, published
):
    receiver = {"detector": detector, "decoder": {"method": "sum-product", "iterations": 50}}
    link = {"streams": streams, "modulation": modulation, "snr_db": snr_db, "batch": 500}
    stop = {"errors": 300, "blocks": 4000}
    (row,) = simulate(scenario(compare={"exact": receiver}, stop=stop, **link))
    assert row.bler.value == pytest.approx(published, rel=0.18)  # about 0.1 dB


def test_bpsk_matches_aff3ct_on_the_ebn0_axis(scenario):
    receiver = {"demapper": "exact", "decoder": {"method": "sum-product", "iterations": 20}}
    link = {"streams": 1, "modulation": "bpsk", "code": "wifi-648-5/6", "channel": "awgn"}
    stop = {"errors": 200, "blocks": 4000}
    (row,) = simulate(scenario(compare={"exact": receiver}, snr_db=2.708, stop=stop, **link))
    assert row.ebn0_db == pytest.approx(3.5, abs=1e-3)
    assert row.bler.value == pytest.approx(0.0862, rel=0.3)  # 10 layered iterations


def test_far_below_the_codes_threshold_the_bit_error_rate_is_the_uncoded_one(scenario):
    link = {"streams": 1, "modulation": "bpsk", "code": "wifi-648-5/6", "channel": "awgn"}
    row = simulate(scenario(snr_db=-6, **link))[0]
    assert row.ber.value == pytest.approx(norm.sf(np.sqrt(2 * 10**-0.6)), rel=0.05)


def test_receivers_meet_the_same_noise_whoever_else_is_compared(scenario):
    twins = {"exact": {"detector": "exact"}, "twin": {"detector": "kbest", "options": {"k": 256}}}
    stop = {"errors": 1000, "blocks": 200}
    together = simulate(scenario(compare=twins, stop=stop, snr_db=10))
    assert together[:1] == simulate(scenario(stop=stop, snr_db=10), only=["exact"])
    assert abs(together[0].block_errors - together[1].block_errors) <= 4 < together[0].block_errors
    assert together[:1] != simulate(scenario(stop=stop, snr_db=10, seed=1), only=["exact"])


def test_a_point_stops_at_its_errors_or_its_blocks(scenario):
    noisy, _, clean = simulate(scenario(snr_db=[0, 10.5, 30]))[:3]
    assert (noisy.blocks, noisy.block_errors, clean.blocks, clean.block_errors) == (50, 50, 600, 0)


def test_lmmse_coarse_storage_and_a_poor_estimate_each_lose(scenario):
    compare = {
        "exact": {"detector": "exact"},
        "lmmse": {"detector": "lmmse"},
        "stored": {"detector": "exact", "quantizer": "uniform", "bits_per_llr": 2},
        "misled": {"detector": "exact", "estimate_error": 0.02},
    }
    sweep = Sweep(load_study(scenario(compare=compare, snr_db=[10, 11, 12])))
    sweep.run()
    assert all(0.15 < row.loss_db.value < 1.5 for row in losses(sweep)[1:])


def test_harq_combines_attempts_and_counts_them(scenario):
    compare = {
        "exact": {"detector": "exact"},
        "stored": {"detector": "exact", "quantizer": "max-mi"},
    }
    rows = simulate(
        scenario(attempts=3, snr_db=[-10, 7.5, 30], compare=compare, stop={"blocks": 100})
    )
    for hopeless, twice, clean in (rows[:3], rows[3:]):
        assert (hopeless.transmissions, hopeless.block_errors) == (300, 100)
        assert twice.block_errors == 0 and 195 <= twice.transmissions <= 205
        assert clean.throughput.value == pytest.approx(288 / 81)


def test_pdsch_has_the_standards_peak_rate_and_incremental_redundancy(tmp_path):
    path = tmp_path / "pdsch.yaml"
    path.write_text(
        "{kind: pdsch, resource_blocks: 4, snr_db: [-3, 25], stop: {blocks: 32},"
        " compare: {llrnet: {demapper: llrnet}}}"
    )
    low, high = simulate(path)
    assert high.throughput.value == pytest.approx(2216 / 576)  # TS 38.214's size for 4608 bits
    assert low.transmissions > 1.5 * low.blocks and low.block_errors < low.blocks / 4


def test_two_processes_give_what_one_gives(scenario):
    assert simulate(scenario(), workers=2) == simulate(scenario())


def test_an_interrupted_sweep_resumes_to_the_same_result(scenario, tmp_path, batches_run):
    expected, whole = simulate(scenario()), len(batches_run)
    journal = tmp_path / "journal.jsonl"

    def interrupt():
        if len(batches_run) == whole + 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        Sweep(load_study(scenario()), journal).run(on_progress=interrupt)
    journal.write_bytes(journal.read_bytes()[:-4])  # as after a power cut
    assert simulate(scenario(), journal) == expected
    assert len(batches_run) == 2 * whole + 1


def test_only_what_changed_is_simulated_again(scenario, tmp_path, batches_run):
    journal, file = tmp_path / "journal.jsonl", tmp_path / "h.npy"
    settings = {"channel": "h.npy", "stop": {"blocks": 50}, "snr_db": 9}
    np.save(file, make_channel("rayleigh", 2, 2).draw(500))
    simulate(scenario(**settings), journal)
    compare = {"exact": {"detector": "exact"}, "lmmse": {"demapper": "maxlog"}}
    simulate(scenario(compare=compare, title="new", **settings), journal)
    np.save(file, make_channel("rayleigh", 2, 2).draw(501))
    simulate(scenario(**settings), journal)
    assert [names for *_, names in batches_run] == [
        ["exact", "lmmse"],
        ["lmmse"],
        ["exact", "lmmse"],
    ]


def test_a_journal_of_format_1_still_gives_its_csv(tmp_path, batches_run):
    journal = Path(shutil.copy(COMPAT / "sweep-1.jsonl", tmp_path))
    write_csv(tmp_path / "now.csv", simulate(COMPAT / "sweep-1.yaml", journal))
    assert not batches_run
    for then, now in zip(
        *map(read_csv, (COMPAT / "sweep-1.csv", tmp_path / "now.csv")), strict=True
    ):
        assert then.items() <= now.items()


@pytest.mark.parametrize(
    ("header", "message"),
    [("my notes", "not a sweep's journal"), ('{"format":"eqnet-sweep","version":2}', "upgrade")],
)
def test_a_foreign_journal_is_refused_and_left_alone(scenario, tmp_path, header, message):
    journal = tmp_path / "journal.jsonl"
    journal.write_text(header)
    with pytest.raises(ValueError, match=message):
        Sweep(load_study(scenario()), journal, fresh=True)
    assert journal.read_text() == header


def test_a_label_stays_text_in_the_csv(scenario, tmp_path):
    compare = {'=SUM(1,"2")': {"detector": "lmmse"}}
    write_csv(tmp_path / "out.csv", simulate(scenario(compare=compare, reference=None, snr_db=0)))
    assert read_csv(tmp_path / "out.csv")[0]["receiver"] == '\'=SUM(1,"2")'


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"modulaton": "qpsk"}, 'unknown key "modulaton" .did you mean "modulation"'),
        ({"modulation": "63qam"}, "modulation: .*choose from bpsk"),
        ({"kind": "lnk"}, 'kind: .*did you mean "link"'),
        ({"format": 2}, "upgrade"),
        ({"code": "wifi-648-1/3"}, "code: .*wifi-648-1/2"),
        ({"code_options": {"iteration": 5}}, 'did you mean "iterations"'),
        ({"snr_db": {"start": 0, "stop": 90, "step": 0.01}}, "snr_db: .*200 points"),
        ({"snr_db": "10, 11"}, r"snr_db: .*\[10, 11\]"),
        ({"stop": {"errors": 0}}, "stop.errors: .*1"),
        ({"receivers": 1}, "receivers: .*2 streams"),
        ({"channel": "missing.npz"}, "channel: .*missing.npz"),
        ({"reference": "exakt"}, 'reference: .*did you mean "exact"'),
        ({"streams": 64, "batch": 100_000, "stop": {}}, "compare.exact: .*past the limit"),
        ({"code": "dvbs2-64800-1/2", "batch": 5000, "stop": {}}, "batch: must be at most"),
        ({"compare": {"exact": {"detector": "mmse"}}}, "compare.exact.detector: .*lmmse"),
        ({"compare": {"exact": {"detector": "ep", "options": {"k": 2}}}}, "takes iterations"),
        ({"compare": {"exact": {"detector": "ep", "passes": 0}}}, "compare.exact.passes: .*1"),
        (
            {"compare": {"exact": {"detector": "eqnet", "model": "x"}}},
            'compare.exact: no model "x"',
        ),
        ({"cases": {"a": {}, "b": {"seed": -1}}}, r"\(case b\): seed"),
    ],
)
def test_a_mistake_names_the_file_and_the_key_before_any_work(scenario, tmp_path, changes, message):
    with pytest.raises(ValueError, match=f"small.yaml.*{message}"):
        Sweep(load_study(scenario(**changes)), tmp_path / "journal.jsonl")
    assert not (tmp_path / "journal.jsonl").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_scenario_reads_the_same_however_it_was_saved(scenario, tmp_path, encoding):
    clean, saved = scenario(target_bler=0.001), tmp_path / "saved.yaml"
    text = clean.read_text().replace("0.001", "1e-3").replace("16qam", "QAM16")
    saved.write_text(text.replace("snr_db", "SNR-dB"), encoding, newline="\r\n")
    assert load_study(saved).cases == load_study(clean).cases


@pytest.mark.parametrize("name", shipped_scenarios())
def test_a_shipped_scenario_is_valid(name):
    study = load_study(name)
    assert study.title != name and study.cases
