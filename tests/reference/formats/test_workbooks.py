import datetime
import io
import zipfile
from fractions import Fraction

import pytest
from openpyxl import Workbook

from fairmms import InputError, InputWarning
from fairmms.formats import read_allocation, size_limits

TABLE = [["heir", "piano", 2024], ["Ann", 1.234, 3], ["Bo", "7", None]]


def workbook(**sheets):
    book = Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def edited(content, old, new):
    with zipfile.ZipFile(io.BytesIO(content)) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    assert any(old in part for part in parts.values())
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as target:
        for name, part in parts.items():
            target.writestr(name, part.replace(old, new))
    return stream.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        workbook(Data=TABLE),
        workbook(Data=[["Our estate"], [], *([None, *row] for row in TABLE)]),
        workbook(About=[["Fill in the next sheet"]], Data=TABLE),
        edited(workbook(Data=TABLE), b'ref="A1:C3"', b'ref="A1:B2"'),
        edited(workbook(Data=TABLE), b"<v>3</v>", b"<f>1+2</f><v>3</v>"),
    ],
    ids=["plain", "title and margin", "sheet of notes", "wrong stored size", "formula"],
)
def test_values_and_names(read, content):
    instance = read(content, "values.xlsx")
    assert (instance.agents, instance.items) == (("Ann", "Bo"), ("piano", "2024"))
    assert instance.values == ((Fraction(1234, 1000), 3), (7, 0))
    assert "--decimal" not in read.warnings


def test_two_tables_need_the_flag(read):
    content = workbook(Old=TABLE, New=[[5, 6]])
    with pytest.raises(InputError, match="--sheet with one of 'Old', 'New'"):
        read(content)
    assert read(content, sheet="new").values == ((5, 6),)
    with pytest.raises(InputError, match="no sheet 'Newer'"):
        read(content, sheet="Newer")


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("=1+2", "no saved result"),
        (datetime.date(2024, 1, 2), "not a number"),
        ("#DIV/0!", "not a number"),
        (True, "not a number"),
        ("1,234", "--decimal"),
    ],
)
def test_bad_cells(read, cell, message):
    with pytest.raises(InputError, match=f"row 2, column 3.*{message}"):
        read(workbook(Data=[["heir", "x", "y"], ["Ann", 1, cell]]))


def test_stored_numbers_do_not_show_the_decimal_mark_of_text(read):
    content = workbook(Data=[["heir", "x", "y", "z"], ["Ann", "1.200", 30.5, 1.234]])
    read(content)
    assert "--decimal comma" in read.warnings
    assert read(content, decimal="comma").values == ((1200, Fraction(61, 2), Fraction(617, 500)),)


def test_the_zero_saved_in_place_of_a_result(read):
    content = workbook(Data=[["heir", "x", "y"], ["Ann", 1, 2], ["Bo", 3, 4]])
    stale = edited(content, b"<v>2</v>", b"<f>1-1</f><v>0</v>")
    with pytest.raises(InputError, match=r"row 2, column 3.*never calculated"):
        read(stale)
    assert read(edited(stale, b'fullCalcOnLoad="1"', b"")).values == ((1, 0), (3, 4))
    assert read(edited(stale, b"<v>4</v>", b"<f>2+2</f><v>4</v>")).values == ((1, 0), (3, 4))
    assert "row 2, column 3" in read.warnings


def test_damaged_and_empty(read):
    with pytest.raises(InputError, match="cannot read it as an xlsx"):
        read(workbook(Data=TABLE)[:500])
    with pytest.raises(InputError, match="empty"):
        read(workbook())


def test_the_unpacked_size_counts(read, monkeypatch):
    content = workbook(Data=TABLE)
    monkeypatch.setattr(size_limits, "MAX_UNPACKED_BYTES", len(content) + 1)
    with pytest.raises(InputError, match="bytes unpacked"):
        read(content)


def test_the_sheet_that_holds_the_allocation(read, tmp_path):
    instance, path = read(workbook(Data=TABLE)), tmp_path / "allocation.xlsx"
    given = [["agent", "item"], ["Ann", 2024], ["Bo", "piano"]]
    path.write_bytes(workbook(About=[["Exported on", 2021]], Values=TABLE, Result=given))
    with pytest.warns(InputWarning, match="'Result', the only one with an allocation"):
        assert read_allocation(path, instance) == ((1,), (0,))
    path.write_bytes(workbook(Old=[["Ann", "piano", 2024]], New=given))
    with pytest.raises(InputError, match="--allocation-sheet with one of 'Old', 'New'"):
        read_allocation(path, instance)
    assert read_allocation(path, instance, sheet="Old") == ((0, 1), ())
