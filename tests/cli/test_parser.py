import pytest

from puzzle_dsl.cli.arguments import make_parser

RARE = ["--cooling", "--tabu-length", "--var-order", "--queue", "--scheduler"]


def help_of(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        make_parser().parse_args(arguments)
    assert stop.value.code == 0
    return capsys.readouterr().out


@pytest.mark.parametrize("command", ["solve", "count", "crosscheck"])
def test_rare_flags_are_listed_only_by_help_all(capsys, command):
    short, full = help_of(capsys, command, "--help"), help_of(capsys, command, "--help-all")
    assert "--time-limit" in short and "--help-all" in short
    assert [flag for flag in RARE if flag in short] == []
    assert [flag for flag in RARE if flag in full] == RARE


def test_help_all_of_the_program_covers_every_command(capsys):
    text = help_of(capsys, "--help-all")
    assert all(flag in text for flag in [*RARE, "--symmetry", "--to"])


def test_convert_takes_the_solver_flags_but_lists_none(capsys):
    flags = ["--backend", "sat", "--seed", "1", "--time-limit", "2", "--stats"]
    assert make_parser().parse_args(["convert", "f", "--to", "puz", *flags]).seed == 1
    text = help_of(capsys, "convert", "--help-all")
    assert [flag for flag in flags if flag.startswith("--") and flag in text] == []
