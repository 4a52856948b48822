"""Tables as people save them: the clean file's result, a warning, or a message with the cause."""

import csv
import io
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fairmms import InputError, as_instance
from sheets import advice

CLEAN = "heir,piano,café\nAnn,1200,30.5\nBo,800,45\n"
EXPECTED = as_instance({"Ann": {"piano": 1200, "café": 30.5}, "Bo": {"piano": 800, "café": 45}})


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(
            CLEAN.encode(name)
            for name in ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
        ),
        *(CLEAN.replace("\n", end) for end in ["\r\n", "\r", "\r\r\n", ",\n", "\n\n", "\n,,\n"]),
        *(CLEAN.replace(",", mark) for mark in [";", "\t", "|", " , ", ",,", "   ", ",\t"]),
        CLEAN.replace("é", "e\u0301"),
        CLEAN.replace("heir", ""),
        CLEAN.replace("Ann", '"Ann" '),
        f"```csv\n{CLEAN}```\n",
        "sep=:\n" + CLEAN.replace(",", ":"),
        "heir;piano;café\nAnn;1.200;30,5\nBo;800;45\n",
        "heir;piano;café\nAnn;1\u202f200,00\xa0€;30,50 €\nBo;800 €;45 €\n",
        'heir,piano,café\nAnn,"$1,200",$30.50\nBo,$800,$45\n',
        "heir,piano,café\nAnn,1.2e3,30 1/2\nBo,1600/2,\uff14\uff15\n",
        "heir,piano,café\nAnn,1'200,30½\nBo,+800,4500%\n",
        "piano,café,name\n1200,30.5,Ann\n800,45,Bo\n",
        "| heir | piano | café |\n|---|--:|--:|\n| Ann | 1200 | 30.5 |\n| Bo | 800 | 45 |\n",
        "agent,item,value\nAnn,piano,1200\nAnn,café,30.5\nBo,café,45\nBo,piano,800\n",
        "Bid;Item;Student ID\n1200;piano;Ann\n30,5;café;Ann\n800;piano;Bo\n45;café;Bo\n",
        "Ann,piano,1200\nAnn,café,30.5\nBo,piano,800\nBo,café,45\n",
    ],
)
def test_the_same_as_the_clean_file(read, content):
    assert read(content) == EXPECTED
    assert read.warnings == ""


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (CLEAN.encode("cp1252"), "cp1252"),
        (f"Our estate\n\n{CLEAN}", "left out row 1 above"),
        (f"Our estate,,\nYear,2024,\n,,\n{CLEAN}", "left out rows 1 to 2 above"),
        (f"Details,Large,Small\n{CLEAN}", "left out row 1 above"),
        ("Estate, in euros\n" + CLEAN.replace(",", ";").replace(".", ","), "left out row 1"),
        (f"{CLEAN}Total,2000,75.5\n", "left out 'Total'"),
        (f"{CLEAN},2000,75.5\n", "left out the unnamed agent 3"),
        ("heir,piano,café,Sum\nAnn,1200,30.5,1230.5\nBo,800,45,845\nTotal,2000,76,\n", "'Sum'"),
        ("Timestamp,Name,piano,café,Notes\n1/2/24,Ann,1200,30.5,hi\n2/2/24,Bo,800,45,\n", "Notes"),
        (",name,piano,café\n0,Ann,1200,30.5\n1,Bo,800,45\n", "left out"),
        ('heir,piano,café\nAnn,"1,200",61/2\nBo,800,45\n', "--decimal comma"),
    ],
)
def test_the_same_with_a_warning(read, content, warning):
    assert read(content) == EXPECTED
    assert warning in read.warnings


@pytest.mark.parametrize(
    ("content", "flag", "options"),
    [
        ("heir;piano;café\nAnn;1.200;61/2\nBo;800;45\n", "--decimal", {"decimal": "comma"}),
        (f"{CLEAN}Source: us\n", "--ignore 'Source: us'", {"ignore": ["Source: us"]}),
        (
            "heir,piano,town,café\nAnn,1200,Oslo,30.5\nBo,800,Rome,45\n",
            "--ignore 'town'",
            {"ignore": ["town"]},
        ),
    ],
)
def test_a_doubt_names_the_flag_that_settles_it(read, content, flag, options):
    with pytest.raises(InputError, match=flag):
        read(content)
    assert read(content, **options) == EXPECTED


@pytest.mark.parametrize(
    ("content", "options", "agents", "items"),
    [
        ("5,2\n3,4\n", {}, ("agent 1", "agent 2"), ("item 1", "item 2")),
        ("x,y\n5,2\n3,4\n", {}, ("agent 1", "agent 2"), ("x", "y")),
        ("A,5,2\nB,3,4\n", {}, ("A", "B"), ("item 1", "item 2")),
        ("Team 1,5,2\nTeam 2,3,4\n", {}, ("Team 1", "Team 2"), ("item 1", "item 2")),
        ("agent,007,1e3\n01,5,2\n1,3,4\n", {}, ("01", "1"), ("007", "1e3")),
        (",0,1\n0,5,2\n1,3,4\n", {}, ("0", "1"), ("0", "1")),
        ("Nan,5,2\nBo,3,4\n", {"names": True}, ("Nan", "Bo"), ("item 1", "item 2")),
        ("9,8,7\n6,5,2\n1,3,4\n", {"header": True, "names": True}, ("6", "1"), ("8", "7")),
        ("Owner,5,2\nTenant,3,4", {"header": False}, ("Owner", "Tenant"), ("item 1", "item 2")),
        ("paper,pen\n5,2\n3,4\n", {"names": False}, ("agent 1", "agent 2"), ("paper", "pen")),
        ("C,1,1\nA,5,2\nB,3,4\n", {"ignore": ["C"]}, ("A", "B"), ("item 1", "item 2")),
        ("5,3\n2,4\n", {"layout": "columns"}, ("agent 1", "agent 2"), ("item 1", "item 2")),
        ("1,7,5\n1,8,2\n2,7,3\n2,8,4\n", {"layout": "long"}, ("1", "2"), ("7", "8")),
        ("a,Total\n5,2\n3,4\n", {"keep_totals": True}, ("agent 1", "agent 2"), ("a", "Total")),
        ('h,"x;y","a,b"\n"C, D",5,2\n"E\nF",3,4\n', {}, ("C, D", "E F"), ("x;y", "a,b")),
    ],
)
def test_names(read, content, options, agents, items):
    instance = read(content, **options)
    assert (instance.agents, instance.items, instance.values) == (agents, items, ((5, 2), (3, 4)))


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("Owner,5,2\nBo,3,4\n", "--no-header"),
        ("machine,car\n5,2\n3,4\n", "--no-names"),
        ("flat,car\n1,2\n2,4\n3,9\n", "--names"),
        ("0,1,2\n5,9,4\n", "--header"),
        ("name,capacity,x\nA,1,2\n", "'capacity' is read as an item"),
        ("A,1,5\nB,3,4\nAll,4,9\n", "'All' is read as an agent, but is the sum"),
        ("h,x,Total Recall\nA,1,5\n", "'Total Recall' is read as an item"),
        ("h,x,y\nA,1,\nB,-,2\n", "2 empty cells count as 0, the first at row 2, column 3"),
        ("h,x,y\nA,1,2\nSigned,,\n", "'Signed' is an agent with no values"),
        ("agent,item,value\nAnn,x,1\nann,y,2\n", "'Ann' and 'ann' are taken for different"),
    ],
)
def test_a_reading_that_may_surprise_is_told(read, content, warning):
    read(content)
    assert warning in read.warnings
    for options in list(advice(read.warnings)):
        read(content, **options)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        (",,\n \n", "empty"),
        ("h,x,y\n", "no row of values"),
        ("h,x,y\n\nA,1,NaN\n", "row 3, column 3: 'NaN' is not a finite"),
        ("1,-inf\n2,3\n", "row 1, column 2: '-inf' is not a finite"),
        ("1,z\n2,3\n", "row 1, column 2: 'z' is not a number"),
        ("A,1,z,3\nB,2,3,4\n", "row 1, column 3: 'z' is not a number"),
        ("z,1,2\n3,4,5\n", "row 1, column 1: 'z' is not a number"),
        ("a,b\n1,2\nz,3\n", "row 3, column 1: 'z' is not a number"),
        ("a,b\n1 kg,2\n2 kg,3\n", "row 2, column 1: '1 kg' is not a number"),
        ("h,x\nA,2²\n", "row 2, column 2"),
        ("h,x\nA,1_0\n", "row 2, column 2"),
        ("h,x\nA,1 2\n", "row 2, column 2"),
        ("h,x\nA,1/0\n", "row 2, column 2.*divides by zero"),
        ("h,x\nA,1e999999999\n", "row 2, column 2.*more than 1000 digits"),
        ("h,x,y\nA,1,2\nB,3\n", "row 3, column 3: the row ends early"),
        ("h,x,y\nA,1,2\nB,3,4,5,6\n", "row 3, column 4: the row has 5 cells"),
        (",2,3\n3,2,1\n", "row 1, column 1: the cell is empty; pass --header"),
        ("x,y\nA,1,2\n", "start that row with a separator"),
        ("1\n2,3\n", "row 2, column 2"),
        ("h,x,y\nA,1,0\nB,0,(2)\n", "mixed signs: row 2, column 2 .* row 3, column 3"),
        ("h,x,y\nA,-1,\n", "row 2, column 3 is empty; a chore"),
        ("h,x,x\nA,1,2\n", "duplicate name.*'x'"),
        ("h,x\nA,1\n A ,2\n", "duplicate name.*'A'"),
        ("h,x,y\nA,1,2\n,3,4\n", "row 3.*no name"),
        ("h,x,,y\nA,1,7,2\n", "column 3.*no name"),
        ("h;x;y\nA;1,5;2.5\n", "row 2, column 3.*decimal comma, as '1,5' at row 2, column 2"),
        ("h,x,y\nA,$1,£2\n", "another currency"),
        ('h,x\n"A,1\nB,2\n', "row 2: a quoted cell"),
        ("Owner,5,2\nTenant,3,4\n", "--no-header"),
        ("agent,item,value\nA,x,1\nA,x,2\n", "row 3: a duplicate"),
        ("h,é,è\nA".encode() + b"\xe9,1,2\n", "line 2 is not valid utf-8"),
        (b"\xd0\xcf\x11\xe0", r"old \.xls"),
        (bytes(range(256)), "not text"),
    ],
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=message) as refusal:
        read(content)
    for options in advice(str(refusal.value)):
        read(content, **options)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ["пианино", "машина", "картина", "Наталья"]),
        ("cp1255", ["פסנתר", "מכונית", "תמונה", "שרה"]),
        ("cp932", ["ピアノ", "自動車", "とけい", "田中さん"]),
    ],
)
def test_code_pages(read, encoding, names):
    content = "h,{},{},{}\n{},1,2,7\n".format(*names).encode(encoding)
    assert read(content).values == ((1, 2, 7),)
    assert "--encoding" in read.warnings
    instance = read(content, encoding=encoding)
    assert [*instance.items, *instance.agents] == names


def test_flags_that_do_nothing_are_refused(read):
    for options in ({"ignore": ["nobody"]}, {"sheet": "A"}, {"scoring": "1"}, {"encoding": "hex"}):
        with pytest.raises(InputError, match=r"names no row|does not apply|no text encoding"):
            read(CLEAN, **options)


def test_any_spelling_is_read_rightly_or_questioned(read):
    @given(
        st.lists(st.lists(st.integers(0, 10**9), min_size=2, max_size=2), min_size=1, max_size=3),
        st.integers(0, 3),
        st.sampled_from([",.", ".,", " ,", "'.", "_.", "_,"]),
        st.sampled_from(",;\t"),
        st.booleans(),
    )
    def check(rows, places, marks, separator, named):
        def spell(scaled):
            whole, part = divmod(scaled, 10**places)
            text = f"{whole:,}".replace(",", marks[0]).replace("_", "")
            return f"{text}{marks[1]}{part:0{places}}" if places else text

        sheet = io.StringIO()
        lines = [[f"a{at}"] * named + list(map(spell, row)) for at, row in enumerate(rows)]
        csv.writer(sheet, delimiter=separator).writerows(lines)
        expected = tuple(tuple(Fraction(v, 10**places) for v in row) for row in rows)
        mark = "point" if marks[1] == "." else "comma"
        assert read(sheet.getvalue(), decimal=mark).values == expected
        if (separator, mark) != (",", "comma"):
            try:
                assert read(sheet.getvalue()).values == expected or "--decimal" in read.warnings
            except InputError as error:
                assert "--decimal" in str(error)

    check()


def test_no_text_crashes_the_reader(read):
    pieces = [*',,,;\t\n\n\n"12-./ e', "x", "Total", "agent", "item", "value", "1,2\n", "#", "€"]

    @given(
        st.lists(st.sampled_from(pieces), max_size=25).map("".join),
        st.sampled_from([None, "rows", "columns", "long"]),
        st.sampled_from([None, True, False]),
        st.sampled_from([None, True, False]),
        st.sampled_from([(), (), ("x",)]),
    )
    def check(text, layout, header, names, ignore):
        try:
            instance = read(text, layout=layout, header=header, names=names, ignore=ignore)
        except InputError:
            return
        assert {len(row) for row in instance.values} == {len(instance.items)}

    check()
