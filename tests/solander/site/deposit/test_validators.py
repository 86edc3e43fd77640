import pytest

from solander.site.deposit.validators import complaint, validators

CASES = {
    ("length", "3-5"): (["abc", "ééééé"], ["ab", "abcdef"]),
    ("length", "3-"): (["a" * 999], ["ab"]),
    ("length", "2"): (["a", "ab"], ["abc"]),
    ("minimum", "1.5"): (["1.5", "10"], ["1.49", "-2", "many", "nan"]),
    ("maximum", "10"): (["9", "10.0"], ["11", "100"]),
    ("minimum", "2020-06"): (["2020", "2020-06-01", "2021-01"], ["2019", "2020-05-31"]),
    ("maximum", "2020"): (["2020-12-31"], ["2021-01"]),
    ("pattern", "[A-Z]{2}-[0-9]+"): (["AB-1"], ["xAB-1", "AB-1x"]),
    ("email", ""): (["a.b+c@sub.example.org"], ["a@b", "a b@example.org", "@example.org"]),
    ("url", ""): (
        ["https://example.org/a?b"],
        ["example.org", "javascript://a", "http://[", "http://a b"],
    ),
    ("doi", ""): (
        ["10.1234/a(b)", "https://doi.org/10.1234/a"],
        ["10.12/a", "11.1234/a", "10.1234/"],
    ),
    ("issn", ""): (["2049-3630", "2434-561x"], ["2049-3631", "2049-363"]),
    ("isbn", ""): (
        ["978-0-306-40615-7", "0-8044-2957-X"],
        ["978-0-306-40615-8", "0-8044-2957-1", "x"],
    ),
    ("orcid", ""): (
        ["0000-0002-1825-0097", "https://orcid.org/0000-0002-1694-233X"],
        ["0000-0002-1825-0098", "0000-0002-1825"],
    ),
}


@pytest.mark.parametrize(("name", "argument"), CASES)
def test_what_passes_and_what_does_not(name, argument):
    good, bad = CASES[name, argument]
    assert [text for text in good + bad if not complaint(name, argument, text)] == good


@pytest.mark.parametrize(
    ("name", "argument"),
    [
        ("length", "5-3"),
        ("length", "-"),
        ("minimum", "few"),
        ("pattern", "("),
        ("pattern", "((a{999}){999}){999}"),
    ],
)
def test_a_bad_argument_is_told_to_the_designer_and_not_the_depositor(name, argument):
    assert validators[name].problem_with(argument)
    assert complaint(name, argument, "text") == ""


def test_a_pattern_that_runs_away_is_stopped():
    assert "too long" in complaint("pattern", "(a|aa)+", "a" * 80 + "b")
