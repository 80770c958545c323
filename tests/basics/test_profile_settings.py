import pytest

from marc2la import Marc2LaError
from marc2la.basics.profile import Profile


def test_a_profile_names_its_source_licence_and_checks(write):
    shapes = write("quality.ttl", "")
    below = write("below.yaml", "disableChecks: isbn\nlicence: https://example.org/old\n")
    given = {"extends": below, "source": "harbour-1", "license": "https://example.org/cc0", "qualityShapes": shapes}
    profile = Profile(given | {"disableChecks+": ["issn"]})
    assert (profile.source, profile.licence) == ("harbour-1", "https://example.org/cc0")
    assert (profile.disabled_checks, profile.quality_shapes) == ({"isbn", "issn"}, [shapes])


@pytest.mark.parametrize(("key", "words"), [("source", "only the letters"), ("licence", "web address")])
def test_a_source_or_licence_in_words_is_refused(key, words):
    with pytest.raises(Marc2LaError, match=words):
        Profile({key: "Harbour Library"})
