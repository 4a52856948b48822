"""Matrices pasted from papers and notebooks, and the LaTeX tables that we write."""

import random
import shutil
import subprocess
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fairmms import InputError, as_instance
from fairmms.formats import ReadOptions, read_allocation
from fairmms.formats.reading import read_stored
from fairmms.render.latex import latex_table
from fairmms.valuations import Table

VALUES = ((7, Fraction(1, 2), 4), (16, 6, 3))
ROWS = r"7 & \frac{1}{2} & 4 \\ 16 & 6 & 3"


@pytest.mark.parametrize(
    "text",
    [
        ROWS,
        "7 & 0.5 & 4\n16 & 6 & 3\n",
        rf"\[ V = \begin{{pmatrix}} {ROWS} \end{{pmatrix}}. \]",
        rf"$\left(\begin{{array}}{{c|@{{\,}}cc}} {ROWS} \\ \end{{array}}\right)$",
        r"$\boxed{7}$ & $\tfrac12$ & \textbf{4} \\[2pt] \hline 16^* & {\color{red} 6} & 3 % & 9 \\",
        r"\cellcolor{gray!20}7 & $0{,}5$ & \textcolor{red}{4} \cr 16 & \underline{6} & 3 \cr",
        "[[ 7.   0.5  4. ]\n [16.   6.   3. ]]",
        "[[7.0e+00 5.0e-01\n  4.0e+00]\n [1.6e+01 6.0e+00\n  3.0e+00]]",
        ">>> v\narray([[ 7. ,  0.5,  4. ],\n       [16. ,  6. ,  3. ]], dtype=float32)",
        "    a b c\nAnn 7 0.5 4\nBo 16 6 3",
        "Out[2]: matrix([[7, 0.5, 4], [16, 6, 3]])",
        "values = np.array([[7, 1/2, 4], [16, 6, 3],])",
        "[[np.int64(7), Fraction(1, 2), 4], [16, 6, 3]]",
        "| 7 | $\\frac{1}{2}$ | **4** |\n|-|-|-|\n| 16 | `6` | 3 |",
    ],
)
def test_the_values_of_a_matrix(read, text):
    assert read(text, "pasted.txt").values == VALUES
    assert read.warnings == ""


@pytest.mark.parametrize(
    "text",
    [
        r"""\begin{table}[t] \centering \caption{Values, in \%} % A comment & more \\
        \begin{tabular}{@{}l*{3}{r}@{}} \toprule
        Agent & big car & $g_{2}$ & R\&D \\ \cmidrule(lr){2-4}
        Ren\'e Lee & $7$ & $\dfrac{1}{2}$ & \fbox{4} \\
        \multicolumn{1}{c|}{Bo} & 16 & 6 & 3 \\ \bottomrule
        \end{tabular} \end{table}""",
        r"\bordermatrix{ & big~car & g_2 & R\&D \cr René Lee & 7 & .5 & 4 \cr Bo & 16 & 6 & 3}",
        "| | big car | g\\_2 | R&D |\n|:--|--:|--:|--:|\n|**René Lee**|7|0.5|4|\n|Bo|16|6|3|",
        "name | big car | g_2 | R&D\n---|---|---|---\nRené Lee | 7 | 1/2 | 4\nBo | 16 | 6 | 3",
        "          big car  g_2  R&D\nRené Lee        7  0.5    4\nBo             16  6.0    3\n",
        "big car  g_2  R&D\nRené Lee        7  0.5    4\nBo             16  6.0    3\n",
    ],
)
def test_a_table_with_names(read, text):
    instance = read(text, "pasted.txt")
    assert (instance.agents, instance.items) == (("René Lee", "Bo"), ("big car", "g_2", "R&D"))
    assert instance.values == VALUES
    assert read.warnings == ""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"1 & 2 & \cdots & 9 \\ 3 & 4 & \cdots & 1", "row 1, column 3: .*cut short"),
        (r"\begin{tabular}{rr} 1 & 2 \\ 3 & 4", "cut short"),
        (r"1-\epsilon & \epsilon \\ 3 & 4 \\", "row 1, column 1: .*not a number"),
        (r"1 & 2 \\ 2^3 & 4 \\", "row 2, column 1: .*not a number"),
        (r"1 & 2 \\ 3 & \foo{4} \\", "row 2, column 2: .*not a number"),
        (r"1 & 2 & 5 \\ 3 & 4 \\", "row 2.*ends early"),
        (r"\begin{matrix} 1 \end{matrix} \begin{matrix} 2 \end{matrix}", "2 LaTeX tables"),
        ("| h | a | ... | z |\n|---|---|---|---|\n| A | 1 | ... | 2 |", "cut short"),
        ("| h | a |\n|---|---|\n| A | 1 |\n\n| h | a |\n|---|---|\n| B | 2 |", "second table"),
        ("[[1 2]\n [3 4]", "not one whole matrix"),
        ("[[[1 2]\n  [3 4]]]", "not one whole matrix"),
        ("[[1. nan]\n [3. 4.]]", "row 1, column 2.*finite"),
        ("   a  b\nA  1  2\n\n[5 rows x 2 columns]", "cut short"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text, "pasted.txt")


@pytest.mark.parametrize("title", ["Go", "Go\nh a b c"])
def test_a_title_is_no_header_of_a_frame(read, title):
    assert read(f"{title}\nAnnie 1 2 40\nBoris 3 5 60\n").values == ((1, 2, 40), (3, 5, 60))


def test_an_indented_size_is_no_header_of_a_frame(read):
    assert read("  2 3\n  1 2 40\n  3 5 60\n").values == ((1, 2, 40), (3, 5, 60))
    with pytest.raises(InputError, match="row 2, column 4"):
        read("  7 8 9\n  1 2 3 4 5\n")


def test_what_numpy_and_pandas_print(read):
    numpy, pandas = pytest.importorskip("numpy"), pytest.importorskip("pandas")
    draw = random.Random(0)
    for _ in range(40):
        agents, items = draw.randint(1, 6), draw.randint(2, 25)
        scale = draw.choice([1, -1, 0.25])
        rows = [[draw.randint(0, 120) * scale for _ in range(items)] for _ in range(agents)]
        frame = pandas.DataFrame(rows)
        if draw.random() < 0.7:
            frame.index = ["Ann Lee", "Bo", "agent 3", "Di", "Ed van Dam", "Flo"][:agents]
            frame.columns = [draw.choice(["g", "big lot "]) + str(at) for at in range(items)]
            frame.index.name, frame.columns.name = draw.choice([(None, None), ("who", "what")])
        expected = as_instance(rows).values
        for text in (str(numpy.array(rows)), repr(numpy.array(rows))):
            assert read(text).values == expected, text
        for text in (frame.to_string(), frame.to_string(line_width=60), frame.to_latex()):
            instance = read(text)
            assert instance.values == expected, text
            assert instance.agents == tuple(map(str, frame.index)), text
            assert instance.items == tuple(map(str, frame.columns)), text
    for shape in ((3, 400), (400, 3), (100, 100)):
        array = numpy.ones(shape, dtype=int)
        for text in (str(array), repr(array), repr(pandas.DataFrame(array))):
            with pytest.raises(InputError, match="cut short"):
                read(text)


NAMES = ("R&D_1 #2", r"\end{tabular}\bye", "[50%] ~^$", "*a--b``c''", '<"é|>', "007", "...", "x")
WRITTEN = [
    as_instance({name: dict(zip(NAMES, range(8), strict=True)) for name in NAMES}),
    as_instance([[Fraction(1, 3), 0.01, 2], [1.234, 1000, 0]], chores=True),
    as_instance([[0, 0], [0, 0]], chores=True),
    as_instance([[Fraction(-7, 3), 1], [2, -0.5]], mixed=True),
    replace(as_instance([[1, 0, 3], [3, 2, 1]]), forbidden=frozenset({(0, 1)}), cap=2),
    as_instance([Table([0, 2, 2, 3]), Table([0, 1, Fraction(1, 2), 1])]),
]


@pytest.mark.parametrize("instance", WRITTEN, ids=lambda instance: instance.kind)
def test_a_written_table_is_read_again(tmp_path, instance):
    bundles = ((0,), tuple(range(1, len(instance.items))), *[()] * (len(instance.agents) - 2))
    path = tmp_path / "found.tex"
    path.write_text(
        latex_table(instance, bundles, notes=["a\nb & 1 \\\\"], choices=[1, 0]), "utf-8"
    )
    stored = read_stored(path, False, ReadOptions())
    if instance.kind == "submodular":
        assert [row.values for row in stored.instance.values] == [r.values for r in instance.values]
        instance = replace(instance, values=stored.instance.values)
    assert (stored.instance, stored.choices) == (instance, (1, 0))
    assert read_allocation(path, instance) == bundles


def test_any_name_is_read_again(read):
    @given(
        st.text("\\{}$&%#_^~[]*-'`\"<| a1é", min_size=1).map(lambda name: " ".join(name.split()))
    )
    def check(name):
        instance = as_instance({name or "A": {name or "a": 1, "other": 2}})
        assert read(latex_table(instance, [[0]])) == instance

    check()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_the_written_tables_compile_without_a_package(tmp_path):
    tables = "\n".join(latex_table(each, [[0]] * len(each.agents)) for each in WRITTEN)
    source = rf"\documentclass{{article}}\begin{{document}}{tables}\end{{document}}"
    (tmp_path / "paper.tex").write_text(source, "utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "-draftmode", "paper.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, check=False).returncode == 0
