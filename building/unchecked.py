"""The hot unit's C without the checks that the search would pay for at every node.

Two sorts go. A `vec`'s bounds are not tested, except in constructors, which is where words and
nodes come in from outside. And a `vec` is not reference-counted in a function that provably cannot
free it. A checked build keeps both, and refuses the negative indexes that this one cannot take.
"""

from __future__ import annotations

import re
from collections import defaultdict

from building.rewrites import ChangedC

_FUNCTION = re.compile(r"(?ms)^[^\n;]*?\b(CPyDef_\w+)\(([^\n;]*)\) \{\n.*?^\}\n")
# An index is tested as it is, and then once more from the end, as Python does with a negative one.
_BOUNDS = re.compile(
    r"(?s)(?P<first>= \(uint64_t\)[-\w]+ < \(uint64_t\)(?P<length>\w+);)"
    r"(?P<between>.{1,2000}?)= \(uint64_t\)\w+ < \(uint64_t\)(?P=length);"
)
_COUNTING = re.compile(r" *VEC_\w+_(?:INC|DEC)REF\((.*)\);\n")
_VEC_LOCAL = re.compile(r"(?m)^    Vec\w+ (cpy_r_\w+);$")
_ASSIGNMENT = re.compile(r"(?m)^ +(\S[^=\n]*?) = (.*);")
_ATTRIBUTE = re.compile(r"\(\(\w+ \*\)(cpy_r_\w+)\)->(\w+)")
_NAME = re.compile(r"cpy_r_\w+")
_ITEM = "*(Vec"  # how the C reads or writes a vec that is an item of another
_METHOD = re.compile(r"CPY_GET_METHOD.*/\* (\w+) \*/")
_CALLS_PYTHON = re.compile(r"PyObject_(Vectorcall|Call|SetAttr)|PyIter_")
_ANY_CODE = "any code"


def with_strict_indexes(text: str) -> str:
    """The C with every check, in which a negative index of a `vec` is an error too."""
    return _with_bounds(text, r"\g<first>")


def without_checks(texts: list[str], everything: list[str]) -> list[str]:
    """The hot files without their checks. `everything` has them and all other compiled files."""
    replaced = _attributes_replaced(everything)

    def unchecked(function: re.Match[str]) -> str:
        if function[1].endswith("__init__"):
            return function[0]
        text = _with_bounds(function[0], "= 1;")
        held = _attributes_held(text, _NAME.findall(function[2]))
        is_safe = held is not None and held.isdisjoint(replaced[function[1]])
        return _COUNTING.sub("", text) if is_safe else text

    return [_FUNCTION.sub(unchecked, text) for text in texts]


def _with_bounds(text: str, first_test: str) -> str:
    """The C with this in place of each first test of an index, and with the second failing."""
    edited, count = _BOUNDS.subn(rf"{first_test}\g<between>= 0;", text)
    if count != text.count("PyErr_SetNone(PyExc_IndexError)"):
        raise ChangedC("mypyc's C has changed: see _BOUNDS in building/unchecked.py")
    return edited


def _attributes_held(text: str, parameters: list[str]) -> set[str] | None:
    """The attributes through which a function reaches the vecs that it counts.

    None unless it only reads vecs, from its parameters and their attributes. Then each count that
    it raises it also lowers, and something else keeps the vec alive until one of these is replaced.
    """
    vecs = set(_VEC_LOCAL.findall(text))
    counted = set(_COUNTING.findall(text))
    sources: dict[str, list[str]] = defaultdict(list)
    for target, value in _ASSIGNMENT.findall(text):
        sources[target].append(value)
        if target not in vecs and value in counted:
            return None
    for line in text.splitlines():
        if re.search(r"Api\.|return ", line) and not counted.isdisjoint(_NAME.findall(line)):
            return None
    held: set[str] = set()
    waiting, seen = list(counted), set(counted)
    for name in waiting:
        if name not in sources and name not in parameters:
            return None
        for value in sources.get(name, []):
            if attribute := _ATTRIBUTE.fullmatch(value):
                held.add(attribute[2])
                owners = [attribute[1]]
            elif value.startswith(_ITEM):
                held.add(_ITEM)
                owners = list(vecs)
            elif value in vecs or value in parameters:
                owners = [value]
            else:
                return None
            waiting += [each for each in owners if each not in seen]
            seen.update(owners)
    return held


def _attributes_replaced(texts: list[str]) -> dict[str, set[str]]:
    """By function: the attributes that it, or anything that it may call, gives a new value."""
    bodies = {each[1]: each[0] for text in texts for each in _FUNCTION.finditer(text)}
    replaced = {name: _attributes_assigned(name, body) for name, body in bodies.items()}
    names = [name for text in texts for name in re.findall(r"\(setter\)\w+?_set_(\w+)", text)]
    settable = {start + name for name in names for start in ("_", "m_")}  # the second if private
    replaced[_ANY_CODE] = settable.union(*replaced.values())
    methods: dict[str, list[str]] = defaultdict(list)
    for name in bodies:
        methods[name.rpartition("___")[2].strip("_")].append(name)
    callers: dict[str, set[str]] = defaultdict(set)
    for name, body in bodies.items():
        callees = set(re.findall(r"\b(CPyDef_\w+)\(", body))
        callees.update(*[methods[each.strip("_")] for each in _METHOD.findall(body)])
        if _CALLS_PYTHON.search(body) or not callees.issubset(bodies):
            callees = {_ANY_CODE}
        for callee in callees:
            callers[callee].add(name)
    waiting = list(replaced)
    while waiting:
        callee = waiting.pop()
        for caller in callers[callee]:
            if not replaced[callee] <= replaced[caller]:
                replaced[caller] |= replaced[callee]
                waiting.append(caller)
    return replaced


def _attributes_assigned(name: str, body: str) -> set[str]:
    """The attributes that a function assigns, except those of the object that it constructs."""
    assigned: set[str] = set()
    for target, _ in _ASSIGNMENT.findall(body):
        attribute = _ATTRIBUTE.fullmatch(target)
        if target.startswith(_ITEM):
            assigned.add(_ITEM)
        elif attribute and not (name.endswith("__init__") and attribute[1] == "cpy_r_self"):
            assigned.add(attribute[2])
    return assigned
