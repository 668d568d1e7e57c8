"""Tours in the shapes that people keep them in, and the advice that leads to their answer."""

import gzip
import itertools
import math
import random
import re
import shlex

import openpyxl
import pytest

import qddpas
from problems.files.containers import opening
from qddpas import InputError

NAMES = ["Mill", "Quay", "Old Forge", "Barn", "Well"]
POINTS = [(0, 0), (12, 5), (6, 0), (0, 5), (12, 0)]
# They lie on the edge of a rectangle.
AROUND_POINTS = 34
# On the equator, there and back is twice the span.
DEGREES = [(0.0, 10.125), (0.0, 40.125), (0.0, 20.375), (0.0, 30.625), (0.0, 15.875)]
AROUND_DEGREES = 2 * math.radians(30) * 6371
_RNG = random.Random(1)
ONE_WAY = [[0 if a == b else _RNG.randint(1, 99) for b in range(5)] for a in range(5)]
BOTH_WAYS = [[ONE_WAY[min(a, b)][max(a, b)] for b in range(5)] for a in range(5)]
PAIRS = list(itertools.combinations(range(5), 2))


def shortest(distances):
    tours = ([0, *rest, 0] for rest in itertools.permutations(range(1, len(distances))))
    return min(sum(distances[a][b] for a, b in itertools.pairwise(tour)) for tour in tours)


def text(rows, mark=","):
    return "".join(mark.join(map(str, row)) + "\n" for row in rows)


def named(rows, names=NAMES):
    return [[name, *row] for name, row in zip(names, rows, strict=True)]


def with_diagonal(value):
    return [[value if a == b else cell for b, cell in enumerate(row)] for a, row in enumerate(ONE_WAY)]


@pytest.fixture
def read(tmp_path):
    def read(content, *problem, name="cities.txt", **flags):
        if isinstance(content, list):
            book = openpyxl.Workbook()
            for row in content:
                book.active.append(row)
            book.save(tmp_path / name)
        else:
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return qddpas.read(tmp_path / name, *problem, **flags)[0]

    return read


def length(instance):
    return qddpas.solve(instance, "brute-force").objective


SHAPES = {
    "bare square": (text(ONE_WAY, " "), shortest(ONE_WAY)),
    "count, and a large diagonal": ("5\n" + text(with_diagonal(9999), "\t"), shortest(ONE_WAY)),
    "both counts": ("5 5\n" + text(ONE_WAY, " "), shortest(ONE_WAY)),
    "title and dashes": ("# 5 cities\n" + text(with_diagonal("-"), " "), shortest(ONE_WAY)),
    "closing semicolons": (text(ONE_WAY, ";").replace("\n", ";\n"), shortest(ONE_WAY)),
    "square on one line": ("5\n" + text(ONE_WAY, " ").replace("\n", " "), shortest(ONE_WAY)),
    "triangle": (text([row[: a + 1] for a, row in enumerate(BOTH_WAYS)], " "), shortest(BOTH_WAYS)),
    "names across": (text([NAMES, *ONE_WAY]), shortest(ONE_WAY)),
    "names like a road's": (text(["dijkl", *ONE_WAY]), shortest(ONE_WAY)),
    "names down": (text(named(ONE_WAY)), shortest(ONE_WAY)),
    "square in a workbook": ([[], *([None, *row] for row in ONE_WAY)], shortest(ONE_WAY)),
    "square in JSON": (str(ONE_WAY), shortest(ONE_WAY)),
    "points": (text(POINTS, " "), AROUND_POINTS),
    "named points": (text(named(POINTS)), AROUND_POINTS),
    "count above points": ("5\n" + text([(5, 0), *POINTS[:2], *POINTS[3:]], " "), AROUND_POINTS),
    "numbered points": ("5\n" + text(named(POINTS, range(1, 6)), " ") + "EOF\n", AROUND_POINTS),
    "Spanish": (text([("Lugar", "Latitud", "Longitud"), *named(DEGREES)]), AROUND_DEGREES),
    "German": (text([("Ort", "Breite", "Länge"), *named(DEGREES)], ";").replace(".", ","), AROUND_DEGREES),
    "roads": (
        text([("From", "To", "km"), *((NAMES[a], NAMES[b], BOTH_WAYS[a][b]) for a, b in PAIRS)]),
        shortest(BOTH_WAYS),
    ),
    "roads under an unknown header": (
        text([("von", "nach", "Strecke"), *((NAMES[b], NAMES[a], BOTH_WAYS[a][b]) for a, b in PAIRS)], ";"),
        shortest(BOTH_WAYS),
    ),
    "numbered one-way roads": (
        "5 20\n" + text(((a, b, ONE_WAY[a][b]) for a, b in itertools.permutations(range(5), 2)), " "),
        shortest(ONE_WAY),
    ),
}


@pytest.mark.parametrize(("content", "optimum"), SHAPES.values(), ids=SHAPES)
def test_the_one_flag_that_is_advised_leads_to_the_shortest_tour(read, content, optimum):
    with pytest.raises(InputError) as refusal:
        read(content)
    assert re.findall(r"--\w+ \w+", str(refusal.value)) == ["--problem tsp"]
    assert length(read(content, "tsp")) == pytest.approx(optimum, 1e-6)


@pytest.mark.parametrize("problem", [(), ("tsp",)])
def test_unknown_headers_get_the_flags_for_the_plane_and_for_the_globe(read, problem):
    content = text([("Paikka", "Leveys aste", "Pituus"), *named(DEGREES)])
    with pytest.raises(InputError) as refusal:
        read(content, *problem)
    offers = [shlex.split(offer)[1::2] for offer in re.findall(r"(--column .*?) for", str(refusal.value))]
    found = [length(read(content, "tsp", columns=dict(pair.split("=") for pair in one))) for one in offers]
    assert found == pytest.approx([60, AROUND_DEGREES], 1e-6)


def test_rows_that_may_be_jobs_or_points_get_both_pieces_of_advice(read):
    with pytest.raises(InputError, match=r"id,p,w,d above the jobs\. If each row .* --problem tsp"):
        read("a,3,4\nb,5,9\nc,1,2\n")
    with pytest.raises(InputError) as refusal:
        read("job,Dauer,Frist\na,3,4\nb,5,9\nc,1,2\n")
    assert "tsp" not in str(refusal.value).rpartition("cities.txt")[2]


def test_a_list_of_roads_says_which_way_they_run(read, caplog):
    ring = "from,to,time,toll\na,b,1,9\nb,c,2,9\nc,d,3,9\nd,a,4,9\n"
    assert read(ring, "tsp").to_dict()["distances"][0] == [0, 1, None, 4]
    assert "runs both ways" in caplog.text and "no road where no length is given" in caplog.text
    assert length(read(ring, "tsp", columns={"distance": "toll"})) == 36
    assert read(ring + "b,a,7,9\n", "tsp").to_dict()["distances"][:2] == [[0, 1, None, None], [7, 0, 2, None]]
    with pytest.raises(InputError, match="with a length of -1"):
        read(ring + "b,a,1,9\n", "tsp")
    assert length(read(ring + "b,a,1,9\nc,b,-1,9\nd,c,-1,9\na,d,-1,9\n", "tsp")) == 10
    with pytest.raises(InputError, match=r"line 6: .* another length above"):
        read(ring + "a,b,5,9\n", "tsp")


def test_a_count_that_the_points_do_not_bear_out_is_refused(read):
    with pytest.raises(InputError, match="the count 6 stands above 5 rows"):
        read("6\n" + text(POINTS, " "), "tsp")


def test_a_header_of_several_words_does_not_shift_the_coordinates(read):
    with pytest.raises(InputError, match="4 cells, but the header has 5"):
        read("stop no x y load\n1 0 0 7\n2 3 4 9\n", "tsp")


def test_namesakes_are_told_apart_and_a_city_listed_again_is_visited_once(read, caplog):
    names = ["Quay", "Mill", "Quay", "Quay (2)", "Well"]
    instance = read(text([["", *names], *named(ONE_WAY, names)]))
    assert (instance.ids[2], instance.to_dict()["distances"]) == ("Quay (3)", ONE_WAY)
    assert read(text([("name", "x", "y"), *named(POINTS, names)])).n == 5
    assert "in different places are called 'Quay'" in caplog.text
    assert list(read(text([("name", "x", "y"), *named(POINTS), ("Mill", 0, 0)])).ids) == NAMES
    assert "'Mill' is listed again" in caplog.text
    with pytest.raises(InputError, match="rename one"):
        read(text([["", *names[::-1]], *named(ONE_WAY, names)]))


@pytest.mark.parametrize("huge", [2**63 - 1, "1e18", "1e30", "1.7976931348623157e+308"])
def test_a_number_too_large_to_compute_with_is_no_road(read, caplog, huge):
    rows = [[0, huge, 3], [huge, 0, 4], [5, 6, 0]]
    head = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
    for content in (text(rows), head + text(rows, " "), str(rows).replace("'", "")):
        caplog.clear()
        assert read(content, "tsp").to_dict()["distances"] == [[0, None, 3], [None, 0, 4], [5, 6, 0]]
        assert "is read as no road, in 2 cells" in caplog.text


def test_a_large_number_that_fits_stays_a_distance(read, caplog):
    assert read("0 2147483647 3\n1 0 4\n5 6 0", "tsp").to_dict()["distances"][0][1] == 2**31 - 1
    assert "If it means no road" in caplog.text
    with pytest.raises(InputError, match="too large"):
        read("0 2e18 9e17\n8e17 0 7e17\n6e17 5e17 0", "tsp")


def test_rounding_that_swamps_the_distances_is_named_with_remedies_that_work(read, caplog):
    def points(scale):
        return named([(x * scale, y * scale) for x, y in POINTS], range(1, 6))

    head = "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
    assert length(read(head + text(points(10.01), " "))) == 10 * AROUND_POINTS and not caplog.text
    assert length(read(head + text(points(1 / 64), " "))) == 0
    assert "rounds each distance" in caplog.text and "header name,x,y" in caplog.text
    assert length(read(text([("name", "x", "y"), *points(1 / 64)]))) == AROUND_POINTS / 64


def test_gzip_is_unpacked_within_the_limit(read, monkeypatch):
    packed = gzip.compress(text([["", *NAMES], *named(ONE_WAY)]).encode())
    instance = read(packed, name="trip.csv.gz")
    assert (instance.name, instance.to_dict()["distances"]) == ("trip", ONE_WAY)
    with pytest.raises(InputError, match="damaged or cut short"):
        read(packed[:-9])
    monkeypatch.setattr(opening, "MAX_FILE_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MiB"):
        read(gzip.compress(b" " * (2**20 + 1)))


@pytest.mark.slow
def test_a_table_may_have_more_cities_than_jobs_may_have_columns(read):
    n = 1_001
    lengths = [str(1 + step) for step in range(2 * n)]
    rows = [[f"c{a}", *lengths[n - a : 2 * n - a]] for a in range(n)]
    instance = read(text([["", *(f"c{a}" for a in range(n))], *rows]))
    assert (instance.n, instance.extras["distances"][3][1000]) == (n, n + 998)


@pytest.mark.parametrize(
    "content",
    [
        "NODE_COORD_SECTION\n" + "1 2 3\n" * 2_001,
        "EDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n" + "1\n" * 99 + "DIMENSION: 2001\n",
        "EDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n" + "1 " * 4_000_001,
    ],
    ids=range(3),
)
def test_too_many_cities_are_refused_without_being_parsed(read, monkeypatch, content):
    monkeypatch.setattr("problems.files.layouts.tours.tsplib._Section.lines", None)
    with pytest.raises(InputError, match=r"limit (is|of) 2,000"):
        read(content)


def test_a_misspelt_end_of_a_road_does_not_pass_in_silence(read, caplog):
    assert read("from,to,km\nMill,Quay,1\nMILL,Barn,2\nQuay,Barn,3\n", "tsp").n == 3
    assert "'Mill' and 'MILL' are read as one city" in caplog.text
    read("from,to,km\nMill,Quay,1\nMill,Barn,2\nQuay,Barn,3\nMil,Quay,4\n", "tsp")
    assert "'Mil' has too few neighbours" in caplog.text


def test_a_first_row_that_is_taken_for_names_is_said_to_be(read, caplog):
    rest = "7,0,4,2\n5,4,0,3\n9,2,3,0\n"
    assert read(",7,5,9\n" + rest).n == 3
    assert "put 0 in the corner" in caplog.text
    assert read("0,7,5,9\n" + rest, "tsp").n == 4


def test_a_first_city_with_a_slip_is_not_dropped_as_a_title(read):
    assert read("Cities: 3\nb 1 2\nc 3 4\nd 5 6\n", "tsp").n == 3
    with pytest.raises(InputError, match="found neither"):
        read("a 7 about 8\nb 1 2\nc 3 4\nd 5 6\n", "tsp")
