"""Programs written against a release keep working, and files stored with it keep their meaning."""

import json
import re
from pathlib import Path

import pytest
import released
from shortcuts import ROOT, count, sampled

from puzzle_dsl import __version__
from puzzle_dsl.dsl.modules import SETTINGS_BY_LET

RECORDS = {
    path.stem: json.loads(path.read_text()) for path in sorted(ROOT.glob("tests/released/*.json"))
}
# A sandwich is one constraint, on which GAC removes more than it did on the parts. So are the bends
# of a line in Sashigane.
OTHER_STEPS = {
    ("propagate", "examples/variants/sandwich.puz"),
    ("propagate", "examples/sashigane.puz"),
}
each_release = pytest.mark.parametrize("record", RECORDS.values(), ids=RECORDS)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_version_has_moved_past_each_release():
    """The first three releases were all 0.1.0, and their records have no version."""
    first = {"2882129", "922002d", "d0fd6d2"}
    versions = [
        "0.3.0",
        *[RECORDS[name]["version"] for name in RECORDS.keys() - first],
        __version__,
    ]
    numbers = [tuple(map(int, version.split("."))) for version in versions]
    assert len(set(numbers)) == len(numbers) and max(numbers) == numbers[-1]


def test_the_editors_extension_has_the_same_version():
    assert json.loads((ROOT / "editors/vscode/package.json").read_text())["version"] == __version__


@each_release
@pytest.mark.long
def test_stored_puzzles_give_the_same_answers_in_the_same_fields(record):
    fields = {question: set() for question in record["fields"]}
    for name, text in record["puzzles"].items():
        for question, (status, answer, _) in released.ask_all(name, text, fields).items():
            promised, given = (
                record["answers"][name][question],
                released.promised_in(question, status, answer),
            )
            if (question, name) not in OTHER_STEPS:
                assert {key: given.get(key) for key in promised} == promised, f"{question} {name}"
            fields[question] |= released.fields_of(answer)
    for question, promised in record["fields"].items():
        assert set(promised) - fields[question] == set(), question


@pytest.mark.parametrize("release", [name for name in RECORDS if "links" in RECORDS[name]])
@pytest.mark.long
def test_exported_links_are_still_written_and_still_open(release):
    record = RECORDS[release]
    for name, links in record["links"].items():
        assert set(links) <= set(released.links_to(record["puzzles"][name])), name
        right = record["answers"][name]["count --limit 2 --backend sat"].get("count")
        read_as = (
            record["link counts"][name] if "link counts" in record else dict.fromkeys(links, right)
        )
        for form, link in links.items():
            if read_as[form] == right:
                assert released.count_of(link) == right, link
            elif read_as[form] is not None:  # it is only a drawing
                assert released.count_of(link) is not None, link


@each_release
def test_no_name_of_the_library_is_gone(record):
    current = released.library()
    for file, names in record["library"].items():
        assert set(names) - set(current[file]) == set(), file


@each_release
def test_no_released_name_of_the_library_has_gained_a_twin(record):
    """A file that reads a name, and uses both of its homes, would be refused."""

    def declared(names):
        return {re.match(r"(param )?(\w+)", name)[2] for name in names} - {"use"}

    current, taken = released.library(), set().union(*map(declared, record["library"].values()))
    for file, names in record["library"].items():
        gained = declared(current[file]) - declared(names)
        assert gained & taken <= set(SETTINGS_BY_LET), file


def test_advice_can_be_read_and_gives_way_to_a_param():
    assert count("use lits\nsize 1\nvar x in 1..9\nx == region_size") == 2
    both = "use aqre\nuse unknown-regions(region_size=1)\nsize 1\nrequire region_size == 1, 'no'"
    assert count(both) == 2


@pytest.mark.parametrize(
    "stored", sampled([(r, p) for r in RECORDS for p in RECORDS[r]["pages"]]), ids="-".join
)
def test_the_released_manuals_commands_end_as_they_did(stored, tmp_path):
    release, page = stored
    record = RECORDS[release]
    followed = released.follow_page(record["pages"][page], record["puzzles"], tmp_path)
    assert [[command, status] for command, status, _ in followed] == record["exits"][page]


@each_release
def test_no_flag_name_or_attribute_is_gone(record):
    assert set(record["flags"]) - set(released.flags()) == set()
    assert set(record["attributes"]) - set(released.attributes()) == set()


@each_release
def test_each_call_still_binds_alike(record):
    current = released.signatures()
    for name, before in record["signatures"].items():
        positional = [each for each in before if each[1] == "POSITIONAL_OR_KEYWORD"]
        required = {each[0] for each in before if not each[2]}  # these may gain a default
        current[name] = [[*e[:2], "" if e[0] in required else e[2]] for e in current[name]]
        assert current[name][: len(positional)] == positional, name
        assert all(each in current[name] for each in before), name
        assert all(each[2] for each in current[name] if each not in before), name


@each_release
def test_a_stored_experiment_resumes(record):
    Path("rows.csv").write_text(record["experiment"])
    status, _, warnings = released.run_inside(released.EXPERIMENT.split())
    assert (status, Path("rows.csv").read_text()) == (0, record["experiment"])
    assert "4 of 4 rows are done" in warnings
