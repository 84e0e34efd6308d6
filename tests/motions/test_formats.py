"""Each format is written here from its description, and read back."""

import contextlib
import csv
import re
import zipfile

import numpy as np
import pytest
from huntfill import InputError, load_records
from huntfill.motions.reading import ReadOptions, read_data
from huntfill.motions.suites import Selection, select
from hypothesis import given, settings
from hypothesis import strategies as st
from support import made_up_motion

GAL = 980.665


def wrapped(values, form, per_row):
    return "".join("".join(form % v for v in values[i : i + per_row]) + "\n" for i in range(0, len(values), per_row))


def peer(g, dt, component="90"):
    head = (
        f"PEER NGA STRONG MOTION DATABASE RECORD\nQuake, 1/1/2000, Somewhere, {component}\nACCELERATION TIME SERIES IN"
        " UNITS OF G\n"
    )
    return head + f"NPTS= {len(g)}, DT= {dt:.4f} SEC\n" + wrapped(g, "%15.7E", 5)


def old_peer(g, dt):
    return (
        f"PACIFIC ENGINEERING\nQUAKE, STATION, 090\nACCELERATION TIME HISTORY IN UNITS OF G\n{len(g)} {dt:.4f} NPTS,"
        " DT\n" + wrapped(g, "%13.6E", 5)
    )


def esm(g, dt):
    head = (
        f"EVENT_NAME: Città\nSTATION_CODE: ABC\nSAMPLING_INTERVAL_S: {dt:.6f}\nNDATA: {len(g)}\nSTREAM: HNE\nUNITS:"
        " cm/s^2\n"
    )
    return head + "DATA_TYPE: ACCELERATION\nUSER5: \n" + wrapped(g * GAL, "%.6f", 1)


def knet(g, dt):
    head = f"Origin Time       2000/01/01 00:00:00\nStation Code      ABC001\nSampling Freq(Hz) {1 / dt:.0f}Hz\n"
    head += f"Duration Time(s)  {len(g) * dt:g}\nDir.              N-S\nScale Factor      2000(gal)/8388608\nMemo.\n"
    return head + wrapped(np.round(g * GAL * 8388608 / 2000) - 12345, "%9d", 8)


def afad(g, dt):
    head = f"STRONG GROUND MOTION RECORDS OF TURKIYE\nNUMBER OF DATA : {len(g)}\nSAMPLING INTERVAL (sec) : {dt}\n"
    head += "RAW PGA VALUES (gal) : (N-S) 1 (E-W) 2 (U-D) 3\n  N-S  E-W  U-D\n"
    return head + wrapped(np.column_stack([g, -g, g / 2]).ravel() * GAL, "%14.6f", 3)


def csmip(g, dt):
    def channel(title, values):
        text = f"Corrected accelerogram\nUncorrected Accelerogram Data\nChan  {title}\n    1  100    1\n"
        for kind, unit in (("accel", "cm/sec2"), ("veloc", "cm/sec"), ("displ", "cm")):
            text += f"{len(g):6d} points of {kind} data equally spaced at {dt:.3f} sec, in {unit}. (8f10.5)\n"
            text += wrapped(values * (GAL if kind == "accel" else 1), "%10.5f", 8)
        return text + "/&  ----------  End of data for channel  ----------\n"

    return channel("1:  90 Deg", g) + channel("2:  Up", g / 2)


def cosmos(g, dt):
    integers, reals = np.full(100, -999), np.full(100, -999.0)
    integers[53], reals[61] = 90, 1000 * dt
    text = "Corrected acceleration    (Format v01.20 with 13 text lines)\n" + "text\n" * 12
    text += " 100 Integer-header values follow on  10 lines, Format= (10I8)\n" + wrapped(integers, "%8d", 10)
    text += " 100 Real-header values follow on  20 lines, Format= (5F15.6)\n" + wrapped(reals, "%15.6f", 5)
    text += '   1 Comment line(s) follow, each starting with a "|":\n| none\n'
    text += f"{len(g):8d} acceleration pts, approx  1 secs, units=cm/sec2(04),Format=(8F10.5)\n"
    return text + wrapped(g * GAL, "%10.5f", 8) + "End-of-data for acceleration\n"


def smc(g, dt):
    integers, reals = np.full(48, -32768), np.full(50, 1.7e38)
    integers[12], integers[15], integers[16], reals[1] = 90, 1, len(g), 1 / dt
    text = (
        "2 CORRECTED ACCELEROGRAM\n"
        + "*\n" * 10
        + wrapped(integers, "%10d", 8)
        + wrapped(reals, "%15.7E", 5)
        + "| 1989\n"
    )
    return text + re.sub(r"E([-+])0", r"E\1", wrapped(g * GAL, "%11.4E", 8))


def timed_csv(g, dt):
    return "time (s),acceleration (m/s2)\n" + "".join(f"{i * dt:.3f},{v * 9.80665:.7f}\n" for i, v in enumerate(g))


def one_column(g, dt):
    return f"dt = {dt}\nacc_g\n" + wrapped(g, "%.8f", 1)


def in_rows(g, dt):
    return f"Time step: {dt} s, units: gal\n" + wrapped(g * GAL, "%12.5f", 6)


WRITERS = [peer, old_peer, esm, knet, afad, csmip, cosmos, smc, timed_csv, one_column, in_rows]
SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "code page": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "empty rows": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "title and footer": lambda text: f"My record\n\n{text}\nExported by me\x1a".encode(),
    "upper case": lambda text: text.upper().encode(),
    "lower case": lambda text: text.lower().encode(),
    "fortran": lambda text: re.sub(r"(\d)E([-+])", r"\1D\2", text).encode(),
    "decimal commas": lambda text: re.sub(r"(\d)\.(\d)", r"\1,\2", re.sub(r"(?<=[\d)]),(?=\S)", ";", text)).encode(),
    "unicode minus": lambda text: re.sub(r"(?<![\w)])-(?=\d)", "−", text).encode(),
}


def read(data, **options):
    return read_data(data if isinstance(data, bytes) else data.encode(), "file.txt", ReadOptions(**options))


def motion(seed=0, points=203):
    values = made_up_motion(seed, points)
    return values - values.mean()


@pytest.mark.parametrize("write", WRITERS)
@settings(max_examples=15)
@given(st.integers(0, 999), st.integers(60, 400), st.sampled_from([0.005, 0.01, 0.02]))
def test_round_trip(write, seed, points, dt):
    values = motion(seed, points)
    first = read(write(values, dt))[0]
    assert (first.dt_s, first.vertical) == (pytest.approx(dt), False)
    assert first.accel_g == pytest.approx(values, abs=2e-5)


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize("form", SAVED_AS)
def test_a_resaved_file_reads_like_the_clean_one(write, form):
    text = write(motion(), 0.01)
    assert [(r.digest, r.vertical) for r in read(SAVED_AS[form](text))] == [(r.digest, r.vertical) for r in read(text)]


@pytest.mark.parametrize("write", WRITERS)
@settings(max_examples=120)
@given(st.data())
def test_damage_raises_only_our_own_error(write, data):
    content = bytearray(write(motion(points=40), 0.01).encode())
    for _ in range(data.draw(st.integers(1, 3))):
        start = data.draw(st.integers(0, len(content)))
        scrap = st.binary(max_size=3) | st.sampled_from([b"\n", b"0", b"-", b"1e999", b",", b".", b"nan", b'"'])
        content[start : start + data.draw(st.sampled_from([0, 1, 4, 80, 9999]))] = data.draw(scrap)
    with contextlib.suppress(InputError):
        assert all(np.isfinite(record.accel_g).all() and record.dt_s > 0 for record in read(bytes(content)))


def without_line(text, index):
    lines = text.split("\n")
    return "\n".join(lines[:index] + lines[index + 1 :])


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        *(
            (without_line(write(motion(), 0.01), -3), {}, "promises 203 points")
            for write in (peer, esm, knet, afad, cosmos, smc)
        ),
        (
            peer(motion(), 0.01).replace(
                "ACCELERATION TIME SERIES IN UNITS OF G", "VELOCITY TIME SERIES IN UNITS OF CM/S"
            ),
            {},
            "velocity",
        ),
        (esm(motion(), 0.01).replace("TYPE: ACCELERATION", "TYPE: DISPLACEMENT"), {}, "displacement"),
        (timed_csv(motion(), 0.01).replace("acceleration (m/s2)", "velocity (m/s)"), {"units": "g"}, "velocity"),
        (without_line(timed_csv(motion(), 0.01), 50), {}, "uneven near 0.48"),
        (one_column(motion(), 0.01) + "NaN\n", {}, "line 206.*NaN"),
        (one_column(motion(), 0.01) + "#N/A\n", {}, "line 206"),
        (one_column(motion(), 0.01) + "oops\n0.1\n", {}, "line 206"),
        *((timed_csv(motion(), 0.01).replace("\n0.000,", f"\n{cell},"), {}, "line 2") for cell in ("n/a", "about 0.0")),
        (wrapped(motion(), "%.6f", 1), {"units": "g"}, "no time step"),
        (wrapped(motion(), "%.6f", 1), {"dt_s": 0.01}, "no units"),
        (wrapped(motion() * GAL, "%.6f", 1), {"dt_s": 0.01, "units": "g"}, "Check the units"),
        (peer(motion(), 0.01), {"units": "gal"}, "says g but cm/s2"),
        (peer(motion(), 0.01), {"dt_s": 0.02}, "step of 0.01"),
        (peer(0 * motion(), 0.01), {}, "silent"),
        (peer(motion(), 0.01).replace("NPTS= 203", "NPTS= 999999999"), {}, "the limit"),
        (
            wrapped(np.column_stack([motion(1), motion(2)]).ravel(), "%10.6f", 2),
            {"dt_s": 0.01, "units": "g"},
            "--layout",
        ),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(text, options, cause):
    with pytest.raises(InputError, match=f"file.txt.*{cause}"):
        read(text, **options)


def test_components_and_their_directions():
    assert [r.vertical for r in read(afad(motion(), 0.01)) + read(csmip(motion(), 0.01))] == [
        False,
        False,
        True,
        False,
        True,
    ]
    assert [read(peer(motion(), 0.01, name))[0].vertical for name in ("UP", "DWN", "HNZ", "360")] == [
        True,
        True,
        True,
        False,
    ]
    table = "t;NS;Z;vel\n[s];[g];[g];[cm/s]\n" + "".join(f"{i / 100};{v};{v / 2};{v}\n" for i, v in enumerate(motion()))
    assert [(r.vertical, r.dt_s) for r in read(table)] == [(False, 0.01), (True, 0.01)]


@pytest.mark.parametrize(
    ("header", "row"),
    [("acc_g,time_s", "{v},{t}"), (",time,acc (g)", "{i},{t},{v}"), ("Sampling rate: 50 Hz\nUnits: g", "{v}")],
)
def test_other_arrangements_of_columns(header, row):
    (record,) = read("\n".join([header, *(row.format(i=i, t=i / 50, v=v) for i, v in enumerate(motion()))]))
    assert (record.dt_s, record.accel_g.tolist()) == (0.02, motion().tolist())


def test_an_oversized_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.txt").open("wb") as file:
        file.truncate(2**33)
    with pytest.raises(InputError, match="over the limit"):
        load_records(tmp_path / "huge.txt")


def test_suites_from_folders_globs_archives_and_manifests(tmp_path):
    home = tmp_path / "Séismes [1]"
    for seed, name in enumerate(["a/same.AT2", "b/same.at2", "b/up.AT2"]):
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_text(peer(motion(seed), 0.01, "UP" if "up" in name else "90"))
    with zipfile.ZipFile(home / "download.zip", "w") as archive:
        for name in ("RSN1_X.AT2", "RSN1_X.VT2", "_SearchResults.csv"):
            archive.writestr(name, peer(motion(), 0.01) if name.endswith("AT2") else "not a record")
    (home / "bare.txt").write_text(wrapped(motion() * GAL, "%.5f", 1))
    (home / "list.toml").write_text('dt_s = 0.02\n[[record]]\nfile = "bare.txt"\nunits = "gal"\nname = "mine"\n')

    def names(**selection):
        return [record.name for record in select(Selection(**selection), home / "study.toml")]

    assert names(files=["*/*.AT2"]) == names(files=["a", "b", "a\\same.AT2"]) == ["a/same", "b/same"]
    assert names(suite="b", vertical=True) == ["same", "up"]
    assert names(suite="download.zip") + names(suite="list.toml") == ["RSN1_X", "mine"]
    with pytest.raises(InputError, match=r"(?s)bare.txt.*no units.*nothing"):
        names(files=["bare.txt", "nothing/*.AT2"])


def test_the_agencies_own_files(samples):
    with (samples / "records.csv").open() as file:
        rows = list(csv.DictReader(file))
    found = [
        record
        for name in dict.fromkeys(row["file"] for row in rows)
        for record in load_records(samples / "records" / name)
    ]
    for record, row in zip(found, rows, strict=True):
        assert (record.dt_s, record.pga_g) == pytest.approx((float(row["dt_s"]), float(row["pga_g"])), rel=0.005)
        assert (record.points, record.vertical) == (int(row["points"]), row["vertical"] == "yes")
