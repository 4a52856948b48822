"""Tables that could be misread: none is in silence, and every flag that is advised works."""

import datetime
import random

import pytest

from fairmms import InputError, as_instance
from sheets import advice, as_text, as_workbook, combined, grid, transposed


def instance(text, **options):
    (_, *items), *rows = grid(text)
    return as_instance({row[0]: dict(zip(items, row[1:], strict=True)) for row in rows}, **options)


def messages(read, content, options):
    """The instance and the warnings, or `None` and the error."""
    try:
        return read(content, **options), read.warnings.splitlines()
    except InputError as error:
        return None, [str(error)]


def readings(read, content, options, depth=3):
    """The instances to which advice leads. It must settle its message, and end in a reading."""
    found, told = messages(read, content, options)
    reached = [found] if found else []
    for message in told if depth else ():
        for more in advice(message):
            followed = combined(options, more)
            if followed != combined(options, {}):
                assert message not in messages(read, content, followed)[1], (message, more)
                further = readings(read, content, followed, depth - 1)
                assert further or depth == 1, (message, more)
                reached += further
    return reached


def check(read, content, expected, word, **options):
    assert word in "\n".join(messages(read, content, options)[1])
    assert expected in readings(read, content, options)


# Neither the rows nor the columns have a common sum, and no heading is an English word.
PLAIN = "Kto,lampa,auto,stół / Ola,47,31,18 / Jan,12,66,35 / Ewa,29,8,54"
POINTS = "Kto,lampa,auto,stół / Ola,47,31,22 / Jan,12,53,35 / Ewa,38,8,54"


def with_lines(text, axis, *added):
    """Insert each `(position, cells)` as a row or as a column."""
    rows = grid(text) if axis == "row" else transposed(grid(text))
    for at, cells in added:
        rows.insert(at, cells.split(","))
    return rows if axis == "row" else transposed(rows)


ODD_LINES = [
    (PLAIN, "column", (1, "Lp.,1,2,3")),
    (PLAIN, "column", (1, "Rad,0,1,2")),
    (PLAIN, "column", (4, "Rok,2021,2023,2019")),
    (PLAIN, "column", (4, "番号,101,102,103")),
    (PLAIN, "column", (2, "Indeks,284113,301776,190458")),
    (PLAIN, "column", (1, "Тел,79160001234,79260005678,79030009012"), (2, "Код,10115,80331,20095")),
    (POINTS, "column", (4, "Wiek,41,38,27")),
    (POINTS, "column", (1, "Pensja,5200,6100,4000")),
    (PLAIN, "column", (4, "Razem,96,113,91")),
    (PLAIN, "column", (1, "Razem,96,113,91")),
    (PLAIN, "column", (2, "Razem,96,113,91")),
    (PLAIN, "column", (4, "Zostało,24,7,29"), (5, "Wydano,96,113,91")),
    (PLAIN, "column", (1, "Indeks,48210,33771,90543")),
    (POINTS, "row", (4, "Miejsca,20,25,15")),
    (PLAIN, "column", (3, "Salon,78,78,37")),
    (PLAIN, "column", (4, "Wydano,96,113,91"), (5, "Zostało,24,7,29")),
    (PLAIN, "column", (4, "Najwięcej,47,66,54")),
    (PLAIN, "column", (4, "Coś jeszcze?,,,")),
    (PLAIN, "column", (1, "Salon,,,"), (4, "Garaż,,,")),
    (PLAIN, "row", (4, "Razem,88,105,107")),
    (PLAIN, "row", (3, "Rodzina,59,97,53")),
    (PLAIN, "row", (4, "Höchstgebot,47,66,54")),
    (PLAIN, "row", (4, "Średnia,29.33,35,35.67")),
    (PLAIN, "row", (4, "Maks,47,66,54"), (5, "Min,12,8,18")),
    (PLAIN, "row", (1, "Miejsca,2,1,3")),
    (PLAIN, "row", (4, "Cena,1200,9000,350")),
    (PLAIN, "row", (1, "Sztuk,6,1,2"), (2, "Cena,1200,9000,350")),
    (PLAIN, "row", (1, "Appraised value,45,55,35")),
    (PLAIN, "row", (4, "Total,9,9,9")),
    (PLAIN, "row", (4, "Average,30,30,30")),
    (POINTS, "row", (1, "Wycena,45,55,35")),
    (PLAIN, "row", (4, "Ustalono 3 maja,,,")),
]


@pytest.mark.parametrize("case", ODD_LINES, ids=lambda case: case[2][1])
def test_an_odd_line_is_named_either_way_round(read, case):
    rows, name = with_lines(*case), case[-1][1].split(",")[0]
    check(read, as_text(rows), instance(case[0]), name)
    check(read, as_text(transposed(rows), ";"), instance(case[0]), name, layout="columns")


@pytest.mark.parametrize(
    ("rows", "word"),
    [
        (with_lines(PLAIN, "column", (0, "Lp.,1,2,3")), "Lp."),
        (with_lines(PLAIN, "column", (1, "Student ID,20481,20977,31002")), "Student ID"),
        (with_lines(PLAIN, "column", (0, "Grupa,a,a,a")), "Grupa"),
        (with_lines(PLAIN, "column", (0, "Adres,o@x.pl,j@x.pl,e@x.pl")), "Adres"),
        (
            with_lines(PLAIN, "column", (0, "Czas,3.1.2025 9:02,3.1.2025 9:15,4.1.2025 8:00")),
            "Czas",
        ),
        (with_lines(PLAIN, "column", (1, "Name,,,")), "Name"),
        (with_lines(PLAIN, "row", (4, ",,,"), (5, "Ustalono 3 maja,,,")), "row 6 below"),
        (
            with_lines(PLAIN, "row", (4, ""), (5, "Punkty,razem,100"), (6, "Źródło: my")),
            "rows 6 to 7",
        ),
        (with_lines(PLAIN, "row", (0, "Kto,Salon,,Garaż")), "row 1 above"),
    ],
)
def test_what_is_clearly_no_part_is_left_out(read, rows, word):
    for content in (as_text(rows), as_workbook(rows)):
        assert read(content) in (instance(PLAIN), instance(POINTS))
        assert word in read.warnings
        readings(read, content, {})


RANKED = "-,web,db,ml / Ola,2,1,0 / Jan,0,2,1"
TALL = "-,lampa,auto,stół,sofa / Ola,47,31,18,9 / Jan,12,66,35,4"


@pytest.mark.parametrize(
    ("text", "expected", "word"),
    [
        ("Kto,web,db,ml / Ola,1,2,3 / Jan,3,1,2", RANKED, "permutation"),
        ("Kto,web,db,ml / Ola,1,2, / Jan,,1,2", RANKED, "permutation"),
        ("Kto,web,db,ml,Czynsz / Ola,1,2,3,1500 / Jan,3,1,2,900", RANKED, "permutation"),
        (
            "Kto,a,b,c,d / A,1,2,2,4 / B,2,1,3,4 / C,1,1,3,4",
            "-,a,b,c,d / A,3,1,1,0 / B,2,3,1,0 / C,2,2,1,0",
            "permutation",
        ),
        (
            "Kto,1st,2nd,3rd / A,12,7,31 / B,7,4,12 / C,31,12,9",
            "-,12,7,31,4,9 / A,4,3,2,0,0 / B,2,4,0,3,0 / C,3,0,4,0,2",
            "ranked choices",
        ),
        ("Temat,Ola,Jan / web,1,3 / db,2,1 / ml,3,2", RANKED, "each column is a ranking"),
        ("Kto,1. Wahl,2. Wahl / Ola,web,db / Jan,db,ml", RANKED, "ranked choices"),
        (
            "Kto,Co,Miejsce / Ola,a,1 / Ola,b,2 / Jan,a,2 / Jan,b,1",
            "-,a,b / Ola,1,0 / Jan,0,1",
            "rank",
        ),
        (
            "who,task,rank / Ola,a,1 / Ola,b,2 / Jan,a,2 / Jan,b,1",
            "-,a,b / Ola,1,0 / Jan,0,1",
            "'rank' is read as ranks",
        ),
        (
            "Kto,第1志望,第2志望 / Ola,12,7 / Jan,7,31",
            "-,12,7,31 / Ola,2,1,0 / Jan,0,2,1",
            "ranked choices",
        ),
        (
            "Kto,Choice 1,Choice 2 / Ola,2,1 / Jan,3,2",
            "-,2,1,3 / Ola,2,1,0 / Jan,1,0,2",
            "ranked choices",
        ),
        ("Rzecz,Ola,Jan / lampa,47,12 / auto,31,66 / stół,18,35 / sofa,9,4", TALL, "4 agents"),
        (",Ola,Jan / lampa,47,12 / auto,31,66 / stół,18,35 / sofa,9,4", TALL, "4 agents"),
        ("#,Item,Ola,Jan / 1,lampa,47,12 / 2,auto,31,66 / 3,stół,18,35 / 4,sofa,9,4", TALL, "Item"),
        ("My task,Ola,Jan / lampa,47,12 / auto,31,66 / stół,18,35 / sofa,9,4", TALL, "My task"),
        ("Rzecz,Ola,Jan,Ewa / lampa,47,12,38 / auto,31,53,8 / stół,22,35,54", POINTS, "same sum"),
        (
            "Rzecz,Ola,Jan,Ewa / lampa,47,12,3 / auto,31,66,8 / stół,18,35,7 / sofa,9,4,50",
            f"{TALL} / Ewa,3,8,7,50",
            "named like things",
        ),
        (
            ",agent 1,agent 2 / item 1,5,3 / item 2,1,6",
            "-,item 1,item 2 / agent 1,5,1 / agent 2,3,6",
            "named like things",
        ),
        ("Kto,a,b,c / A,2,3,1 / B,2,3,1", "-,a,b,c / A,1,0,2 / B,1,0,2", "permutation"),
        (
            "Kto,a,b,c,Remainder / A,50,30,20,0 / B,10,60,25,5",
            "-,a,b,c / A,50,30,20 / B,10,60,25",
            "Remainder",
        ),
        (f"{PLAIN} /  / Iza,5,,", f"{PLAIN} / Iza,5,0,0", "below a blank row"),
        (
            "Item,Ola,Jan / lampa,47,12 / auto,31,66 / stół,18,35 / sofa,9,4",
            TALL,
            "'Item' suggests",
        ),
        ("name,paper,weights / A,1,2 / B,3,4", "-,1,3 / A,2,0 / B,0,4", "--layout long"),
        (
            "Cousin,1982,1961,2005 / A,900,2000,650 / B,700,350,8000",
            "-,1982,1961,2005 / A,900,2000,650 / B,700,350,8000",
            "--header",
        ),
        (
            "k7,a@x.org,5 / k7,b@x.org,1 / q2,a@x.org,3 / q2,b@x.org,6",
            "-,k7,q2 / a@x.org,5,3 / b@x.org,1,6",
            "taken for the agents",
        ),
        (
            "paper,title,first,email,preference / 1,Cats,Al,a@x,5 / 1,Cats,Al,b@x,1 / "
            "2,Dogs,Al,a@x,3 / 2,Dogs,Al,b@x,6",
            "-,1,2 / a@x,5,3 / b@x,1,6",
            "left out 'title'",
        ),
        ("Name,Ola / a,4 / b,9 / c,6", "-,a,b,c / Ola,4,9,6", "1 item"),
        ("1,7,5 / 1,8,3 / 2,7,1 / 2,8,6", "-,7,8 / 1,5,3 / 2,1,6", "--layout long"),
        ("Kto,Kurs,Ile / A,7,5 / A,8,3 / B,7,1 / B,8,6", "-,7,8 / A,5,3 / B,1,6", "--layout long"),
        (
            "x,A,5 / x,B,1 / y,A,3 / y,B,6 / z,A,9 / z,B,2",
            "-,x,y,z / A,5,3,9 / B,1,6,2",
            "taken for the agents",
        ),
        (
            "Kto,101,205,310 / A,50,30,25 / B,10,60,30",
            "-,101,205,310 / A,50,30,25 / B,10,60,30",
            "--header",
        ),
        ("Ref,Name,101,car / a,A,5,3 / b,B,1,6", "-,101,car / A,5,3 / B,1,6", "Ref"),
        (f"{PLAIN} /  / Cel,30,30,40", PLAIN, "below a blank row"),
        (f"{PLAIN} / Ola's note: pay $5 to whoever takes the lamp away by Friday", PLAIN, "remark"),
        ("who,item,bid / A,x,5 / A,y,3 / A,z,no / B,x,1 / B,y,6", "-,x,y / A,5,3 / B,1,6", "row 4"),
        (f"{PLAIN} / ,1,2,30", PLAIN, "no name"),
        (f"{PLAIN} / Uwaga,tak,nie,tak", PLAIN, "no numbers"),
        ("Kto,x,Uwagi?,y / A,5,,3 / B,1,dzięki,6", "-,x,y / A,5,3 / B,1,6", "Uwagi?"),
        ("Godzina,Name,x,y / 9:02,A,5,3 / 9:15,B,1,6", "-,x,y / A,5,3 / B,1,6", "Godzina"),
        ("g,Lee,A,5,3 / g,Kim,B,1,6", "-,item 1,item 2 / A,5,3 / B,1,6", "several text columns"),
        ("Kto,x,y / A,1.200 €,300 € / B,800 €,30 €", "-,x,y / A,1200,300 / B,800,30", "--decimal"),
    ],
)
def test_advice_leads_to_the_right_reading(read, text, expected, word):
    check(read, as_text(grid(text)), instance(expected), word)


def test_several_kinds_at_once(read):
    rows = grid(
        "Umfrage / Zeit,Nr.,Vorname,Nachname,Matrikel,x,y,z,Insgesamt,Noch etwas? / "
        "3.1.2025,1,Ann,Lee,204811,47,31,18,96, / 3.1.2025,2,Bo,Kim,209772,12,66,35,113, / "
        "4.1.2025,3,Ann,Roy,310023,29,8,54,91, /  / Stand: Mai"
    )
    expected = instance("-,x,y,z / Ann Lee,47,31,18 / Bo Kim,12,66,35 / Ann Roy,29,8,54")
    check(read, as_workbook(rows), expected, "Matrikel")


@pytest.mark.parametrize(
    ("text", "expected", "word"),
    [
        (
            "Vor,Nach,x,y / A,L,5,3 / B,K,1,6 / A,R,2,9",
            "-,x,y / A L,5,3 / B K,1,6 / A R,2,9",
            "made",
        ),
        ("Time,Email,x,y / now,a@x,5,3 / now,b@x,1,6", "-,x,y / a@x,5,3 / b@x,1,6", "Time"),
        ("h,x,y / A,0:30,1:00:30 / B,0:05,0", "-,x,y / A,30,60.5 / B,5,0", "minutes"),
        ("A,0:30,1:00 / B,0:30,0:10", "-,item 1,item 2 / A,30,60 / B,30,10", "minutes"),
        ("h,9:00,10:00 / A,5,3 / B,1,6", "-,9:00,10:00 / A,5,3 / B,1,6", ""),
        ("A,9:00,5 / A,10:00,3 / B,9:00,1 / B,10:00,6", "-,9:00,10:00 / A,5,3 / B,1,6", ""),
        ("h,x,y / A,50%,30 / B,10%,60%", "-,x,y / A,0.5,30 / B,0.1,0.6", "row 2, column 3"),
        ("2,3 / 5,3,9 / 1,6,2", "-,item 1,item 2,item 3 / agent 1,5,3,9 / agent 2,1,6,2", "size"),
    ],
)
def test_readings(read, text, expected, word):
    assert read(as_text(grid(text))) == instance(expected)
    assert word in read.warnings if word else not read.warnings


def test_long_form_with_further_columns_under_unknown_headings(read):
    rows = "1,Kot,A,5,\n1,Kot,B,1,tak\n2,Pies,A,3,\n2,Pies,B,6,\n"
    with pytest.raises(InputError, match="head those columns agent, item and value"):
        read(f"Praca,Tytuł,Kto,Ile,Uwagi\n{rows}")
    assert read(f"item,Tytuł,agent,value,Uwagi\n{rows}") == instance("-,1,2 / A,5,3 / B,1,6")


def test_a_size_line_gives_the_agents_first(read):
    content = "2 3\n5 1\n3 6\n9 2\n"
    assert read("3 4\n5 1 7\n3 6 2\n9 2 2\n4 4 8\n").values[0] == (5, 3, 9, 4)
    assert "--layout rows" in read.warnings
    assert read(content, layout="rows").values[1] == (5, 1)
    assert "--ignore 'row 1'" in read.warnings


@pytest.mark.parametrize("headings", ["Mon,Tue,Wed", "Day 1,Day 2,Day 3"])
@pytest.mark.parametrize("words", ["Yes,No,Maybe", "love,like,hate"])
def test_words_are_not_taken_for_items(read, headings, words):
    one, two, three = words.split(",")
    with pytest.raises(InputError, match="words and units are not values") as refusal:
        read(f"name,{headings}\nA,{one},{two},{three}\nB,{three},{one},{two}\n")
    assert not list(advice(str(refusal.value)))


def test_an_agent_with_an_empty_row_gets_one_warning(read):
    assert read("h,x,y,z\nA,5,3,9\nB,,,\nC,1,6,2\n").agents == ("A", "B", "C")
    (warning,) = read.warnings.splitlines()
    assert "--ignore 'B'" in warning


def test_ignoring_the_first_column_keeps_a_header_below_a_title(read):
    rows = [["Spadek"], *with_lines(PLAIN, "column", (0, "Grupa,7,9,4"))]
    assert read(as_text(rows), ignore=["Grupa"]) == instance(PLAIN)


def test_choices_without_names(read):
    expected = instance("-,web,db,ml / agent 1,2,1,0 / agent 2,0,2,1")
    check(read, "Erst,Zweit\nweb,db\ndb,ml\n", expected, "--no-names", layout="choices")


def test_a_dash_for_no_cents(read):
    assert read("h;x;y\nA;1.200 €;20,- €\n").values == ((1200, 20),)


@pytest.mark.parametrize(
    ("options", "rows"),
    [
        ({"scoring": "borda"}, ((3, 1, 1, 0), (0, 3, 0, 2))),
        ({"scoring": "9,5"}, ((9, 5, 5, 0), (0, 9, 0, 5))),
    ],
)
def test_ranks_score_as_in_preflib(read, options, rows):
    votes = "# DATA TYPE: toi\n# NUMBER ALTERNATIVES: 4\n1: 1,{2,3},4\n1: 2,4\n"
    for content in (votes, "1,2,2,4\n-,1,0,2\n", "[[1,2,2,4],[null,1,0,2]]"):
        assert read(content, **options).values == rows


def test_ranks_of_chores_are_costs(read):
    for options in ({}, {"scoring": "borda"}):
        assert read("h,x,y,z\nA,1,2,3\nB,3,1,2\n", chores=True, **options).values[1] == (-3, -1, -2)
        assert read.warnings == ""


def test_merged_cells(read):
    header = grid("Name,Salon,,Garaż / ,lampa,auto,stół") + grid(PLAIN)[1:]
    assert read(as_workbook(header, ["A1:A2", "B1:C1"])) == instance(PLAIN)
    titled = [["Spadek"], *grid(PLAIN)]
    assert read(as_workbook(titled, ["A1:D1"])) == instance(PLAIN)
    long = grid("Kto,Co,Ile / A,x,5 / ,y,3 / B,x,1 / ,y,6")
    assert read(as_workbook(long, ["A2:A3", "A4:A5"])) == instance("-,x,y / A,5,3 / B,1,6")
    shared = as_workbook(grid("h,x,y,z / A,50,7, / B,,6,9"), ["B2:B3", "C2:D2"])
    assert read(shared).values == ((50, 7, 7), (50, 6, 9))
    assert "B2:B3, C2:D2" in read.warnings


def test_hidden_cells(read):
    rows = with_lines(f"{PLAIN} / Stara,20,30,41", "column", (2, "stary,9,44,21,30"))
    check(read, as_workbook(rows, hidden=[5, "C"]), instance(PLAIN), "'row 5', 'column 3'")


def test_a_formula_counts_only_where_it_is_read(read):
    rows = with_lines(PLAIN, "column", (4, "Razem,=B2+C2,=B3+C3,=B4+C4"))
    check(read, as_workbook(rows), instance(PLAIN), "never calculated")


def test_dates_and_times_in_a_workbook(read):
    day, time, span = datetime.datetime, datetime.time, datetime.timedelta
    rows = [["h", day(2025, 12, 24), day(2025, 12, 25)], ["A", time(0, 30), span(hours=26)]]
    assert read(as_workbook(rows)) == instance("-,2025-12-24,2025-12-25 / A,30,1560")


def points(draw, items, total):
    cuts = sorted(draw.randint(0, total) for _ in range(items - 1))
    return [high - low for low, high in zip([0, *cuts], [*cuts, total], strict=True)]


CLEAN_ROWS = {
    "up to 100": lambda draw, items: [draw.randint(0, 100) for _ in range(items)],
    "ratings": lambda draw, items: [draw.randint(1, 5) for _ in range(items)],
    "approvals": lambda draw, items: [draw.randint(0, 1) for _ in range(items)],
    "cents": lambda draw, items: [draw.randint(0, 99_999) / 100 for _ in range(items)],
    "100 points": lambda draw, items: points(draw, items, 100),
    "1000 points": lambda draw, items: points(draw, items, 1000),
    "a house": lambda draw, items: [
        5000 * draw.randint(40, 60),
        *(draw.randint(300, 9000) for _ in range(items - 1)),
    ],
    "identical": lambda _, items: [7, 19, 3, 11, 30, 2, 5, 13, 8][:items],
}


def test_clean_tables_are_seldom_questioned(read):
    """Chance can give any pattern, such as a last item to which nobody gives a point."""
    draw, questioned = random.Random(0), []
    for kind in [*CLEAN_ROWS] * 40:
        agents = draw.randint(1, 5)
        items = draw.randint(max(agents, 4), 9)
        rows = [CLEAN_ROWS[kind](draw, items) for _ in range(agents)]
        named = [["Kto", *"abcdefghi"[:items]], *([f"P{at}", *row] for at, row in enumerate(rows))]
        assert read(as_text(named)).values == as_instance(rows).values
        questioned += read.warnings.splitlines()
    assert len(questioned) <= 1, questioned


@pytest.mark.parametrize(
    "text",
    [
        "Student,x,y / A,5,3 / B,1,6 / C,2,9 / D,7,7 / E,4,1",
        "Kto,x,y / A,50,50 / B,10,90 / C,30,70 / D,75,25",
        "h,x,y,z / Price,50,30,20 / Smith,10,60,30 / Jones,40,45,15",
        "h,x,y,z / A,2,1,0 / B,0,2,1",
        "h,1st floor,2nd floor,3rd floor / A,500,320,410 / B,480,350,400",
        "h,x,y /  / A,5,3 /  / B,1,6 /  / C,2,9",
        "1,2,3,5",
        "name,1st floor,2nd floor,3rd floor / Anna,5,3,4 / Boris,3,4,5 / Carla,4,5,2",
        "name,1 June,2 June,3 June / Anna,5,3,1 / Boris,2,5,4 / Carla,3,1,5",
        "Project lead,laptop,monitor / Anna,5,3 / Boris,2,5 / Carla,3,4 / Dev,4,4",
        "h,x,y,z,w / A,1,2,3,4 / B,1,2,3,4",
        "h,Choice 1,Choice 2,Choice 3 / A,50,30,20 / B,10,60,30",
        "h,lamp,desk,car / A,30,20,8412 / B,26,33,7156",
        "h,house,desk,car / A,285499,200,3000 / B,301250,330,2600",
    ],
)
def test_lookalikes_are_not_questioned(read, text):
    read(as_text(grid(text)))
    assert read.warnings == ""
