"""Programs written against a release keep working, and files stored with it keep their meaning."""

import json
from pathlib import Path

import pytest
import released
from shortcuts import ROOT

import puzzle_dsl

RECORDS = {
    path.stem: json.loads(path.read_text()) for path in sorted(ROOT.glob("tests/released/*.json"))
}
# A sandwich is one constraint, on which GAC removes more than it did on the parts.
OTHER_STEPS = {("propagate", "examples/variants/sandwich.puz")}
each_release = pytest.mark.parametrize("record", RECORDS.values(), ids=RECORDS)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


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
def test_exported_links_are_still_written_and_still_open(release):
    record = RECORDS[release]
    for name, links in record["links"].items():
        assert set(links) <= set(released.links_to(record["puzzles"][name])), name
        for link in links.values():
            promised = record["answers"][name]["count --limit 2 --backend sat"]["count"]
            assert puzzle_dsl.loads(link).count(2).count == promised, link


@pytest.mark.parametrize(
    ("release", "page"), [(r, p) for r in RECORDS for p in RECORDS[r]["pages"]]
)
def test_the_released_manuals_commands_end_as_they_did(release, page, tmp_path):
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
