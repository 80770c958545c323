import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from marc2la.basics.iri import web_address
from marc2la.basics.mention import Mention
from marc2la.basics.profile import Profile
from marc2la.basics.text import clean, drop_article, drop_nonfiling, is_plain, match_key
from marc2la.identity.identify import text_iri

TRIM = Profile().trim


@pytest.mark.parametrize(
    ("text", "trimmed"),
    [
        ("Title /", "Title"),
        ("Title. :", "Title"),
        ("Petrov, Mark D.,", "Petrov, Mark D."),
        ("Zola, É.", "Zola, É."),
        ("Reed, Tom, Jr.", "Reed, Tom, Jr."),
        ("Aire Press, Inc.", "Aire Press, Inc."),
        ("Tides, etc.", "Tides, etc."),
        ("And then ...", "And then ..."),
        ("[Untitled].", "[Untitled]"),
        ("文化.", "文化"),
        ("Washington, D.C.", "Washington, D.C."),
        ("1901-1980.", "1901-1980"),
    ],
)
def test_trim_punctuation(text, trimmed):
    assert TRIM(text) == trimmed


@pytest.mark.parametrize(
    ("title", "count", "left"),
    [("The road", 4, "road"), ("Hē hodos", 4, "hodos"), ("L'été", 2, "été"), ("L'été", 3, "été"), ("The", 4, "The")],
)
def test_nonfiling_characters(title, count, left):
    assert drop_nonfiling(title, count) == drop_article(title, count) == left


@pytest.mark.parametrize(
    ("title", "count", "left"),
    [
        ("Job : poemas", 4, "Job : poemas"),
        ("A tale", 4, "tale"),
        ("Tides", 4, "Tides"),
        ("THE ROAD", 5, "ROAD"),
        ("The Road", 5, "Road"),
        ("An tSeanbhean", 4, "Seanbhean"),
        ("al-Jamʻ", 3, "Jamʻ"),
        ("الكتاب", 2, "كتاب"),
    ],
)
def test_a_wrong_count_of_nonfiling_characters_cuts_no_word(title, count, left):
    assert drop_article(title, count) == left


@given(st.text())
def test_clean_text_is_fit_to_publish(text):
    tidy = clean(text)
    assert tidy == unicodedata.normalize("NFC", tidy).strip()
    assert not any(unicodedata.category(character) == "Cc" for character in tidy)


@given(st.text("ab <>\t\x1f.é"))
def test_plain_text_is_clean_already(text):
    assert not is_plain(text) or clean(text) == text


def test_headings_match_without_case_diacritics_or_punctuation():
    assert match_key("Ørsted, H. C.") == match_key("ORSTED H C")
    assert len({match_key(name) for name in ("C", "C++", "C#", "B", "B♭", "B♯", "A & B", "A B")}) == 8


@pytest.mark.parametrize(
    ("text", "address"),
    [
        ("https://example.org/a b<c>", "https://example.org/a%20b%3Cc%3E"),
        ("http://example.org/100%", "http://example.org/100%25"),
        ("http://example.org/é#a#b", "http://example.org/%C3%A9#a%23b"),
        ("javascript:alert(1)", None),
        ("example.org", None),
    ],
)
def test_web_addresses(text, address):
    assert web_address(text) == address


def test_the_recipe_for_iris_never_changes():
    key = match_key("Austen, Jane, 1775-1817")
    assert (
        text_iri("http://localhost:8000/", Mention("Person", "heading", (key,)))
        == "http://localhost:8000/person/0bb57a1905e5a93e7174"
    )
