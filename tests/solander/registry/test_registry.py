import pytest

from solander.registry import Option, Registry


def test_a_taken_name_needs_replace_and_comes_back_on_removal():
    registry = Registry("rendering")
    registry.add("text", "ours")
    with pytest.raises(ValueError, match="replace=True"):
        registry.add("text", "theirs")
    registry.add("text", "theirs", replace=True)
    assert registry["text"] == "theirs"
    registry.remove("text")
    assert dict(registry) == {"text": "ours"}


@pytest.mark.parametrize(
    ("default", "typed", "expected"),
    [(True, "No", False), (3, " 7 ", 7), ("", " x ", "x"), ((), "a, b,", ("a", "b"))],
)
def test_an_option_reads_text_as_the_type_of_its_default(default, typed, expected):
    assert Option("o", default, "").read(typed) == expected


@pytest.mark.parametrize(("default", "typed"), [(True, "maybe"), (3, "1.5"), (3, "0"), (3, "²")])
def test_an_option_names_what_it_cannot_read(default, typed):
    with pytest.raises(ValueError, match=typed):
        Option("o", default, "", least=1).read(typed)
