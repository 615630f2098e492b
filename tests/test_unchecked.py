"""The edits that take the checks out of the hot unit, on C in the form that mypyc writes."""

import importlib

import pytest
from both_builds import Record, faults
from shortcuts import ROOT

SELF = "((mObject *)cpy_r_self)"
FIRST_TEST = "(uint64_t)cpy_r_at < (uint64_t)cpy_r_r1"
SECOND_TEST = "(uint64_t)cpy_r_r3 < (uint64_t)cpy_r_r1"
READ = f"""
    cpy_r_r1 = (int64_t)cpy_r_r0.len;
    cpy_r_r2 = {FIRST_TEST};
    if (cpy_r_r2) goto CPyL4;
    cpy_r_r3 = (int64_t)((uint64_t)cpy_r_at + (uint64_t)cpy_r_r1);
    cpy_r_r4 = {SECOND_TEST};
    if (cpy_r_r4) goto CPyL3;
    PyErr_SetNone(PyExc_IndexError);"""
WITHOUT_BOUNDS = READ.replace(FIRST_TEST, "1").replace(SECOND_TEST, "0")
RAISE, LOWER = "    VEC_I64_INCREF(cpy_r_r0);\n", "    VEC_I64_DECREF(cpy_r_r0);\n"
CALLS_PYTHON = "cpy_r_r5 = PyObject_Vectorcall(cpy_r_f, 0, 0, 0);"


def function(name, body):
    head = f"char CPyDef_m___{name}(PyObject *cpy_r_self, int64_t cpy_r_at) {{"
    return f"{head}\n    VecI64 cpy_r_r0;\n    {body}\n    return 1;\n}}\n"


def reader(name="C___read", meanwhile="", source=f"{SELF}->_items"):
    """A function that holds a vec while it reads one item, and does something more."""
    return function(name, f"cpy_r_r0 = {source};\n{RAISE}{READ}\n    {meanwhile}\n{LOWER}")


def call(name):
    return f"cpy_r_r5 = CPyDef_m___{name}(cpy_r_self, 0);"


OTHERS = [
    function("C___grow", f"{SELF}->_items = cpy_r_new;"),
    function("C___add", call("C___grow")),
    function("C___rename", f"{SELF}->_names = cpy_r_new;"),
    function("D_____init__", f"{SELF}->_items = cpy_r_new;"),
]


@pytest.fixture
def building(monkeypatch):
    """Gives a module of building/ by its name."""
    monkeypatch.syspath_prepend(ROOT)
    return lambda name: importlib.import_module(f"building.{name}")


@pytest.fixture
def unchecked(building):
    return lambda text, others=OTHERS: building("unchecked").without_checks(
        [text], [text, *others]
    )[0]


@pytest.mark.parametrize("meanwhile", ["", call("C___rename"), call("D_____init__")])
def test_a_function_that_cannot_free_its_vec_loses_both_sorts_of_check(meanwhile, unchecked):
    text = reader(meanwhile=meanwhile)
    assert unchecked(text) == text.replace(READ, WITHOUT_BOUNDS).replace(RAISE, "").replace(
        LOWER, ""
    )


@pytest.mark.parametrize(
    "text",
    [
        reader(meanwhile=f"{SELF}->_items = cpy_r_new;"),
        reader(meanwhile=call("C___grow")),
        reader(meanwhile=call("C___add")),
        reader(meanwhile=call("unknown")),
        reader(meanwhile=CALLS_PYTHON),
        reader(
            meanwhile="cpy_r_r5 = CPY_GET_METHOD(cpy_r_self, 3, mObject)(cpy_r_self); /* add */"
        ),
        reader(meanwhile=f"{SELF}->_copy = cpy_r_r0;"),
        reader(meanwhile="return cpy_r_r0;"),
        reader(meanwhile="cpy_r_r6 = VecI64Api.append(cpy_r_r0, 1);"),
        reader(source="CPyDef_m___C___rename(cpy_r_self, 0)"),
    ],
    ids=[
        "replaces it",
        "calls what replaces it",
        "calls what calls that",
        "calls what is not known",
        "calls Python",
        "calls that by its slot",
        "stores it",
        "returns it",
        "gives it away",
        "owns it",
    ],
)
def test_any_other_function_still_counts_references(text, unchecked):
    assert unchecked(text) == text.replace(READ, WITHOUT_BOUNDS)


def test_python_can_replace_just_what_has_a_setter(unchecked):
    text, setter = (
        reader(meanwhile=CALLS_PYTHON),
        "(getter)m___C_get_items, (setter)m___C_set_items,",
    )
    assert RAISE in unchecked(text, [setter])
    assert RAISE not in unchecked(text, [])


def test_a_constructor_keeps_every_check(unchecked):
    text = reader("C_____init__")
    assert unchecked(text) == text
    assert unchecked(text + reader()) == text + unchecked(reader())


def test_a_checked_build_only_refuses_negative_indexes(building):
    text = reader()
    assert building("unchecked").with_strict_indexes(text) == text.replace(SECOND_TEST, "0")


@pytest.mark.parametrize(
    "change",
    [
        (FIRST_TEST, "in_range(cpy_r_at, cpy_r_r1)"),
        (SECOND_TEST, "cpy_r_r3 >= 0"),
        ("PyErr_SetNone(PyExc_IndexError)", "CPy_RaiseIndexError()"),
    ],
)
def test_one_check_in_a_new_form_stops_either_build(change, building, unchecked):
    text = reader("C___first") + reader().replace(*change)
    for edit in (unchecked, building("unchecked").with_strict_indexes):
        with pytest.raises(building("rewrites").ChangedC, match="see _BOUNDS"):
            edit(text)


@pytest.mark.parametrize("is_checked", [False, True])
def test_only_the_hot_unit_is_edited(is_checked, building, tmp_path):
    modules = ["engine.core.store", "engine.posting.sums", "dsl.flatten.x", "explaining.pencil"]
    paths = [tmp_path / f"__native_puzzle_dsl___{each.replace('.', '___')}.c" for each in modules]
    for at, path in enumerate(paths):
        path.write_text(reader(f"C{at}___read"))
    rewriter = building("rewrites").Rewriter()
    hot, *others = building("units").library_units(list(map(str, paths)), rewriter, is_checked)
    assert "C0___read" in hot.text and SECOND_TEST not in hot.text
    assert (FIRST_TEST in hot.text, RAISE in hot.text) == (is_checked, is_checked)
    for path in paths[1:]:
        assert any(path.read_text() in unit.text for unit in others)


def test_two_builds_must_be_of_two_sorts_and_search_alike():
    searches = {"one": [[{"x": 1}], 5, 2], "other": [[], 9, 9]}
    usual, checked = Record("unchecked", searches), Record("checked", searches)
    assert faults(usual, checked) == []
    assert faults(usual, usual) == ["the build that should be checked is unchecked"]
    assert faults(checked, checked) == ["the build that should be unchecked is checked"]
    for search in ([[{"x": 2}], 5, 2], [[{"x": 1}], 6, 2], [[{"x": 1}], 5, 3]):
        changed = Record("checked", searches | {"one": search})
        assert faults(usual, changed) == ["the searches differ on one"]
    assert faults(usual, Record("checked", {"one": searches["one"]})) != []
