import pytest

from sbls._cli import main
from sbls._cli.terminal import complain


@pytest.mark.parametrize(
    "arguments",
    [["search", "\x1b[2J.csv"], ["search", "a.csv", "--output", "\x1b[2J/out.csv"]],
)
def test_a_name_in_an_error_cannot_drive_the_terminal(capsys, arguments):
    assert main(arguments) == 1
    message = capsys.readouterr().err
    assert "\\x1b[2J" in message
    assert "\x1b" not in message


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("name it with time= (--time-column)", "name it with --time-column"),
        (
            "give magnitudes=True or False (--magnitudes or --flux)",
            "give --magnitudes or --flux",
        ),
        ("use split=False (--one-object)", "use --one-object"),
        ("for minimum_n_points=3 in transit", "for --min-points 3 in transit"),
        (
            "column 'minimum_period': raise minimum_period",
            "column 'minimum_period': raise --min-period",
        ),
        ("detrend must be positive", "--detrend must be positive"),
    ],
)
def test_advice_names_flags(capsys, message, shown):
    complain(message)
    assert capsys.readouterr().err == f"sbls: error: {shown}\n"
