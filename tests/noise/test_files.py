import numpy as np
import pytest

from pycbc_chebyshev import read_psd

pytestmark = pytest.mark.filterwarnings("error")

FREQUENCIES = (5.0, 12.5, 40.0, 250.5, 1000.0)
# A power law, which interpolation in log-log gives back exactly.
ROWS = [(f"{f:.1f}", f"{1e-21 / f:.15e}") for f in FREQUENCIES]


def table(separator=" ", rows=ROWS, newline="\n"):
    return "".join(separator.join(row) + newline for row in rows)


@pytest.fixture
def read(tmp_path):
    def write_and_read(content, cutoff=5.0, length=1001, delta_f=1.0, is_asd=True, **options):
        path = tmp_path / "curve.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_psd(path, length, delta_f, cutoff, is_asd=is_asd, **options).numpy()

    return write_and_read


def assert_power_law(psd, first=5):
    assert not psd[:first].any()
    assert psd[first:1001] * np.arange(first, 1001) ** 2 / 1e-42 == pytest.approx(1, rel=1e-9)


SAVED = {
    "spaces": table("   "),
    "commas": table(","),
    "commas and spaces": table(", "),
    "trailing commas": table(",", newline=",\n"),
    "quoted": table(",", [(f'"{f}"', f'"{value}"') for f, value in ROWS]),
    "tabs": table("\t"),
    "semicolons": table(";"),
    "semicolons and decimal commas": "Frequenz;Rauschen\n" + table(";").replace(".", ","),
    "tabs and decimal commas": table("\t").replace(".", ","),
    "CRLF": table(newline="\r\n"),
    "CR": table(newline="\r"),
    "no last newline": table().rstrip(),
    "byte-order mark": table().encode("utf-8-sig"),
    "UTF-16": ("f\tASD [1/√Hz]\r\n" + table("\t")).encode("utf-16"),
    "UTF-16 without a mark": table().encode("utf-16-le"),
    "Latin-1": ("Fréquence Densité\n" + table()).encode("latin-1"),
    "comments": "# 1 2\n% made in 2019\n" + table(newline=" # note\n") + "# end\n",
    "titles": "Design curve, version 2\n3G detector\n\nf (Hz)  ASD\n" + table(),
    "blank lines": "\n\n" + table(newline="\n \n"),
    "Fortran": table().replace("e", "D"),
    "descending": table(rows=ROWS[::-1]),
    "zeros outside the band": "0 0\n1 0\n" + table() + "2000 0\n",
    "bad values below the band": "1 nan\n2 -1\n" + table(),
    "a repeated row": table(rows=[*ROWS[:2], *ROWS[1:]]),
    "a first frequency off by rounding": table().replace("5.0 ", "5.000000000000000888 ", 1),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_curve_as_people_save_it(read, form):
    assert_power_law(read(SAVED[form]))


def test_a_psd_in_a_chosen_column(read):
    rows = [(f, "1", repr(float(value) ** 2), "7") for f, value in ROWS]
    assert_power_law(read(table(",", rows), cutoff=20, is_asd=False, column=3), first=20)


def test_no_weight_above_the_table(read):
    psd = read(table() + "2000 0\n", length=3000)
    assert_power_law(psd)
    assert np.isposinf(psd[1001:]).all()


def test_a_cut_off_that_is_not_exact_in_binary(read):
    psd = read(table(), cutoff=5.1, delta_f=0.1)
    assert psd[50:] * (0.1 * np.arange(50, 1001)) ** 2 / 1e-42 == pytest.approx(1, rel=1e-9)


def with_third_row(row):
    return "# f ASD\n" + table(rows=[*ROWS[:2], row, *ROWS[3:]])


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (table(rows=[(*row, "1") for row in ROWS]), {}, "line 1: there are 3 columns"),
        (table(), {"column": 3}, "line 1: column=3 "),
        (table(), {"column": 1}, "line 1: column=1 "),
        (with_third_row(("40",)), {}, "line 4: broken row"),
        (with_third_row(("40", "1e-23", "5")), {}, "line 4: broken row"),
        (with_third_row(("40", "1e-2x")), {}, "line 4: broken row"),
        (with_third_row(("second", "run")), {}, "line 4: broken row"),
        (with_third_row(("#REF!", "1e-23")), {}, "line 4: broken row"),
        (table().replace("5.0 ", "5.O ", 1), {"cutoff": 20}, "line 1: broken row"),
        (with_third_row(("40", "nan")), {}, "line 4: the noise is NaN"),
        (with_third_row(("40", "-1e-23")), {}, "line 4: the noise is negative"),
        (with_third_row(("40", "0")), {}, "line 4: the noise is zero"),
        (with_third_row(("nan", "1e-23")), {}, "line 4: the frequency is nan"),
        (with_third_row(("7", "1e-23")), {}, "line 4: .*out of order"),
        (with_third_row(("12.5", "1e-23")), {}, "line 4: .*repeats"),
        (table(), {"cutoff": 4.99}, "line 1: .*below the table"),
        ("1 0\n" + table(), {"cutoff": 2}, "line 2: .*below the table"),
        (table(), {"cutoff": 1500, "length": 2000}, "line 5: .*above the table"),
        ("f [kHz], ASD\n" + table(","), {}, "line 1: .*kHz"),
        ("5 1e-23\n", {}, "two rows or more"),
        ("", {}, "no line"),
        ("just words\n", {}, "line 1"),
        (b"\x89HDF\r\n\x1a\n\0\0\0\1" * 9, {}, "HDF file cannot be read"),
        (b"\x7fELF\2\1\1\0\0\0" * 9, {}, "not a text file"),
    ],
)
def test_the_error_names_the_file_the_line_and_the_cause(read, content, options, message):
    with pytest.raises(ValueError, match=rf"curve\.txt.*{message}"):
        read(content, **options)


def test_a_mix_up_of_asd_and_psd(read):
    with pytest.warns(UserWarning, match="read as a PSD.*size of an ASD"):
        read(table(), is_asd=False)
    with pytest.warns(UserWarning, match="read as an ASD.*size of a PSD"):
        read("5 1e-44\n1000 1e-47\n")
    assert read("1e-4 1e-21\n1e-2 1e-23\n", cutoff=1e-3, delta_f=1e-3, is_asd=False)[1] / 1e-22 == pytest.approx(1)


def test_a_million_rows(read):
    assert_power_law(read("".join(f"{f!r} {1e-21 / f!r}\n" for f in np.linspace(5, 1000, 10**6).tolist())))


def test_a_huge_file_is_refused(tmp_path):
    with (tmp_path / "huge.txt").open("wb") as stream:
        stream.truncate(257 * 2**20)
    with pytest.raises(ValueError, match=r"huge\.txt.*over 256 MB"):
        read_psd(tmp_path / "huge.txt", 100, 1, 10, is_asd=True)


@pytest.mark.parametrize(
    ("name", "is_asd", "column", "cutoff"),
    [
        ("ET-D-psd.txt", True, 4, 1.0),
        ("ET_D_psd.txt", False, None, 1.0),
        ("cosmic_explorer.txt", True, None, 5.0),
        ("H1_O2_asd.txt", True, None, 10.125),
        ("LPA.txt", True, None, 1e-5),
        ("lisa_psd.txt", False, None, 1e-4),
    ],
)
def test_public_curves(public_data, name, is_asd, column, cutoff):
    path = public_data(f"noise/{name}")
    f, *_, values = np.loadtxt(path, skiprows=int(name == "LPA.txt")).T
    psd = read_psd(path, 1600, cutoff / 4, cutoff, is_asd=is_asd, column=column)
    expected = np.interp(np.log(psd.sample_frequencies.numpy()[4:]), np.log(f), np.log(values)) * (1 + is_asd)
    assert np.log(psd.numpy()[4:]) == pytest.approx(expected, abs=1e-9)
