"""Authority records written as text, and matching against them."""

from collections import defaultdict

from support import record

from marc2la.basics.identifiers import Identifiers
from marc2la.basics.profile import Profile
from marc2la.identity.authorities import Query, match, read_authorities
from marc2la.intake.read import Input

PROFILE = Profile()
IDENTIFIERS = Identifiers(PROFILE.vocabulary)
NAMES, SUBJECTS = "http://id.loc.gov/authorities/names/", "http://id.loc.gov/authorities/subjects/"
WIKIDATA, GND = "http://www.wikidata.org/entity/", "https://d-nb.info/gnd/"


def authority(number, *fields, source="DLC", thesaurus="a", name="a", status="n", version="20200101000000.0"):
    """`thesaurus` is 008/11, and `name` is 008/32."""
    fixed = f"900101n|_az{thesaurus}nnaabn__________|a_a{name}a______"
    controls = [f"003 {source}"] * bool(source) + [f"005 {version}", f"008 {fixed}"]
    return record(number, *controls, *fields, leader=f"{status}z ")


def read(path):
    """The authorities of a file, and its problems."""
    problems = []
    return list(read_authorities(Input(path, path.name), IDENTIFIERS, PROFILE.trim, problems.append)), problems


def lookup_in(authorities):
    filed = defaultdict(list)
    for one in authorities:
        for key in one.lookup_keys():
            filed[key].append(one)
    return lambda key: list(filed.get(key, ()))


def matched(authorities, kind, text, thesaurus="", numbers=(), is_genre=None, near=True):
    """Whatever the order of the authorities."""
    query = Query(kind, tuple(text.split(" -- ")), thesaurus, tuple(map(IDENTIFIERS.spelled, numbers)), is_genre)
    found = match(query, lookup_in(authorities), near)
    assert found == match(query, lookup_in(authorities[::-1]), near)
    return found


def ends(authorities):
    """The last part of each one's key."""
    return [one.key.replace(":", "/").rpartition("/")[2] for one in authorities]
