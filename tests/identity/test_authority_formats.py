import bz2
import gzip
import json
import zipfile

import pyoxigraph
import pytest
from authority_files import GND, NAMES, SUBJECTS, WIKIDATA, authority, ends, matched, read
from pyoxigraph import RdfFormat
from support import book

from marc2la import Marc2LaError
from marc2la.identity.authorities import Authority, Match, Related
from marc2la.identity.authorities.formats import turtle as turtle_format

PREFIXES = """@prefix madsrdf: <http://www.loc.gov/mads/rdf/v1#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix ri: <http://id.loc.gov/ontologies/RecordInfo#> . @prefix gndo: <https://d-nb.info/standards/elementset/gnd#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix geo: <http://www.opengis.net/ont/geosparql#> .
@prefix xl: <http://www.w3.org/2008/05/skos-xl#> . @prefix dct: <http://purl.org/dc/terms/> .
@prefix n: <http://id.loc.gov/authorities/names/> . @prefix rwo: <http://id.loc.gov/rwo/agents/> .
@prefix t: <https://example.org/tides/> . @prefix g: <https://d-nb.info/gnd/> .
"""
ANN_MARC = authority(
    "n90000001",
    "024 7_$a12$2viaf",
    "046 __$f19000302$g1980$2edtf",
    "100 1_$aWriter, Ann,$d1900-1980.",
    "370 __$aWhitby (England)$0(DLC)n90000002",
    "400 1_$wnne$aScribe, Annie",
    "410 2_$aWriter and Company",
    "667 __$aFor staff only.",
    "678 0_$aShe wrote about tides.",
)
ANN_MADS = """n:n90000001 a madsrdf:Authority, madsrdf:PersonalName ;
  madsrdf:authoritativeLabel "Writer, Ann, 1900-1980" ;
  madsrdf:adminMetadata [ ri:recordChangeDate "1990-01-01T00:00:00" ], [ ri:recordChangeDate "2020-01-01T00:00:00" ] ;
  madsrdf:hasEarlierEstablishedForm [ a madsrdf:PersonalName ; madsrdf:variantLabel "Scribe, Annie" ] ;
  madsrdf:hasVariant [ a madsrdf:CorporateName ; madsrdf:variantLabel "Writer and Company" ] ;
  madsrdf:editorialNote "For staff only." ; madsrdf:note "She wrote about tides." ;
  madsrdf:hasExactExternalAuthority <http://viaf.org/viaf/sourceID/LC%7Cn+90000001> ;
  madsrdf:hasCloseExternalAuthority <http://www.wikidata.org/entity/Q1> ;
  madsrdf:identifiesRWO rwo:n90000001, <http://www.viaf.org/viaf/12> .
rwo:n90000001 madsrdf:birthDate "1900-03-02" ; madsrdf:birthPlace rwo:n90000002 .
rwo:n90000002 madsrdf:authoritativeLabel "Whitby (England)", "Уитби (England)"@zxx-Cyrl .
"""
ANN = Authority(
    NAMES + "n90000001",
    "person",
    ("Writer, Ann, 1900-1980",),
    (NAMES + "n90000001", "http://viaf.org/viaf/12"),
    "naf",
    "20200101000000.0",
    variants=(("Scribe, Annie",),),
    earlier=(0,),
    life="1900-1980",
    born="1900-03-02",
    died="1980",
    birth_place=Related("place", ("Whitby (England)",), (NAMES + "n90000002",)),
    notes=("She wrote about tides.",),
)
TIDES = """t:scheme a skos:ConceptScheme ; skos:prefLabel "Tides" .
t:1 a skos:Concept ; skos:prefLabel "Vuorovesi"@fi, "Tides"@en ; skos:altLabel "Ebb and flow"@en ;
  skos:broader t:1, t:2 ;
  skos:exactMatch <https://www.wikidata.org/wiki/Q7> ; skos:scopeNote "Of the sea."@en ; skos:editorialNote "Check." .
t:2 a skos:Concept ; xl:prefLabel t:label .
t:label xl:literalForm "Oceans"@en .
t:3 a skos:Concept ; skos:prefLabel "Tide"@en ; owl:deprecated true ; dct:isReplacedBy t:1 .
"""


def written(turtle, syntax):
    return pyoxigraph.serialize(pyoxigraph.parse(PREFIXES + turtle, RdfFormat.TURTLE), format=syntax)


def block(number, turtle):
    path = f"/authorities/names/{number}".encode()
    return b"# BEGIN %s\n\n%s\n# END %s\n" % (path, written(turtle, RdfFormat.N_TRIPLES), path)


def person(number, more=""):
    own = f"n9000000{number}"
    said = f'n:{own} a madsrdf:PersonalName ; madsrdf:adminMetadata [] {more}; madsrdf:authoritativeLabel "P{number}" .'
    return block(own, said)


def lc_line(*nodes, about="/authorities/names/n90000001"):
    return json.dumps({"@context": "http://id.loc.gov/authorities/names/context.json", "@graph": nodes, "@id": about})


def entity(number, label, **claims):
    """A claim is a value, or a value and its rank."""
    ranked = {
        name: [one if isinstance(one, tuple) else (one, "normal") for one in some] for name, some in claims.items()
    }
    statements = {
        name: [{"mainsnak": {"datavalue": {"value": value}}, "rank": rank} for value, rank in some]
        for name, some in ranked.items()
    }
    return json.dumps({"type": "item", "id": number, "labels": {"en": {"value": label}}, "claims": statements})


def day(text, precision=11, calendar="Q1985727"):
    return {"time": f"+{text}T00:00:00Z", "precision": precision, "calendarmodel": WIKIDATA + calendar}


@pytest.mark.parametrize(
    "content",
    [
        ANN_MARC,
        block("n90000001", ANN_MADS),
        bz2.compress(block("n90000001", ANN_MADS).replace(b"\n", b"\r\n")),
        "\ufeff" + PREFIXES + ANN_MADS,
        "# BEGIN /authorities/names/n90000001\n" + PREFIXES + ANN_MADS,
        *(written(ANN_MADS, syntax) for syntax in (RdfFormat.N_TRIPLES, RdfFormat.RDF_XML, RdfFormat.JSON_LD)),
    ],
    ids=["marc", "blocks", "bzip2", "turtle", "turtle-blocks", "ntriples", "xml", "jsonld"],
)
def test_one_record_reads_alike_in_every_form(write, content):
    assert read(write("file", content)) == ([ANN], [])
    assert Authority.from_json(ANN.to_json()) == ANN


@pytest.mark.parametrize("encoding", ["utf-16", "iso-8859-1"])
def test_rdf_in_another_encoding(write, encoding):
    xml = written('t:1 a skos:Concept ; skos:prefLabel "Marée" .', RdfFormat.RDF_XML).decode()
    [found], _ = read(write("file", xml.replace("UTF-8", encoding).encode(encoding)))
    assert found.parts == ("Marée",)


def test_marc_headings_of_each_kind(write):
    records = (
        authority("n90000001", "100 3_$aWriter (Family)"),
        authority("n90000002", "100 1_$aWriter, Ann.$tSalt road", "400 1_$aWriter, Ann.$tRoad of salt"),
        authority(
            "n90000003", "034 __$dW0611800$fN0153000", "151 __$aDunmere (N.Y.)", "781 _0$zNew York (State)$zDunmere"
        ),
        authority("sh90000004", "151 __$aWales$xHistory", "550 __$wg$aHistory", "550 __$aLegends"),
        authority("5", "040 __$fTides", "155 __$aTide tables", source="ABC", thesaurus="z"),
    )
    (family, work, place, subject, genre), _ = read(write("file", "".join(records)))
    assert (family.kind, family.term) == ("group", "family")
    assert (work.kind, work.creator_kind, work.variants) == ("work", "person", (("Writer, Ann", "Road of salt"),))
    assert (place.wkt, place.within) == ("POINT(-61.3 15.5)", Related("place", ("New York (State)",)))
    assert (subject.kind, subject.parts) == ("concept", ("Wales", "History"))
    assert subject.broader == (Related("concept", ("History",)),)
    assert (genre.term, genre.thesaurus, genre.identifiers) == ("genre", "tides", ("local:abc:5",))


def test_fast_in_marcxml_takes_only_links_that_are_the_same(write):
    def field(tag, *pairs):
        subfields = "".join(f'<mx:subfield code="{pair[0]}">{pair[1:]}</mx:subfield>' for pair in pairs)
        return f'<mx:datafield tag="{tag}" ind1=" " ind2=" ">{subfields}</mx:datafield>'

    xml = (
        '<mx:collection xmlns:mx="http://www.loc.gov/MARC21/slim"><mx:record>'
        "<mx:leader>00000cz  a2200037n  45 0</mx:leader>"
        '<mx:controlfield tag="001">fst00000123</mx:controlfield><mx:controlfield tag="003">OCoLC</mx:controlfield>'
        + field("024", "ahttp://id.worldcat.org/fast/123", "2uri")
        + field("150", "aTides")
        + field("750", "aTides", "0(DLC)sh 90000001 ")
        + field("750", "aTides", "4RM", "1https://www.wikidata.org/entity/Q7")
        + "</mx:record></mx:collection>"
    )
    [found], _ = read(write("file", xml))
    assert (found.thesaurus, found.identifiers) == (
        "fast",
        ("http://id.worldcat.org/fast/123", SUBJECTS + "sh90000001"),
    )


def test_the_gnd_in_marc(write):
    text = authority(
        "100000001",
        "035 __$a(DE-588)100000001$z(DE-588a)100000002",
        "100 1_$aSchreiber, Anna$d1900-1980",
        "548 __$a02.03.1900-XX.04.1980$4datx",
        "551 __$0(DE-101)04$0(DE-588)4000000-1$aDünmar$4ortg",
        "551 __$aWeimar$4ortw",
        source="DE-101",
        thesaurus="z",
    )
    [anna], _ = read(write("file", text))
    assert (anna.identifiers[0], anna.replaces, anna.thesaurus) == (GND + "100000001", (GND + "100000002",), "gnd")
    assert (anna.born, anna.died, anna.death_place) == ("1900-03-02", "1980-04", None)
    assert anna.birth_place.identifiers[0] == GND + "4000000-1"


def test_the_gnd_in_rdf(write):
    turtle = """g:11 gndo:preferredNameForThePerson "Schreiber, Anna" ;
      gndo:dateOfBirth "1900-03-02" ; gndo:dateOfDeath "1980" ;
      gndo:placeOfBirth g:12 ; owl:sameAs <http://id.loc.gov/rwo/agents/n90000001>, <https://example.org/page> .
    g:12 gndo:preferredNameForThePlaceOrGeographicName "Dünmar" ;
      geo:hasGeometry [ geo:asWKT "Point ( +008.50 -050.25 )" ] .
    g:13 gndo:preferredNameForTheWork "Salzweg" ; gndo:firstAuthor g:11 .
    g:14 gndo:preferredNameForTheWork "Gedichte" ; gndo:firstAuthor g:99 .
    g:15 a gndo:UndifferentiatedPerson ; gndo:preferredNameForThePerson "Schreiber, A." ."""
    (anna, place, work, _, several) = found = read(write("file", written(turtle, RdfFormat.RDF_XML)))[0]
    assert (anna.parts, anna.identifiers) == (("Schreiber, Anna 1900-1980",), (GND + "11", NAMES + "n90000001"))
    assert (anna.birth_place.parts, place.wkt) == (("Dünmar",), "POINT(8.5 -50.25)")
    assert work.parts == ("Schreiber, Anna 1900-1980", "Salzweg") and several.is_undifferentiated
    assert not matched(found, "work", "Gedichte").authorities


def test_a_skos_vocabulary_in_any_order(write):
    lines = sorted(written(TIDES, RdfFormat.N_TRIPLES).splitlines(keepends=True), key=lambda line: line[::-1])
    found, problems = read(write("file", b"".join(lines)))
    assert (found, problems) == read(write("other", PREFIXES + TIDES)) and ends(found) == ["1", "2", "3"]
    [tides] = matched(found, "concept", "Ebb and flow", "tides").authorities
    assert (tides.parts, tides.notes, tides.identifiers[1:]) == (("Tides",), ("Of the sea.",), (WIKIDATA + "Q7",))
    assert tides.broader == (Related("concept", ("Oceans",), ("https://example.org/tides/2",)),)
    assert matched(found, "concept", "Vuorovesi", "tides/fin").authorities[0].parts == ("Vuorovesi",)
    assert ends(matched(found, "concept", "Tide", "", ["https://example.org/tides/3"]).authorities) == ["1"]
    assert not matched(found, "concept", "Tides", "lcsh").authorities


def test_turtle_is_cut_only_where_a_statement_ends(write, monkeypatch):
    monkeypatch.setattr(turtle_format, "_AT_ONCE", 1)
    awkward = (
        "PREFIX u: <https://example.org/tides/>\n"
        'u:4 a skos:Concept ; # A comment.\n# And another.\n skos:prefLabel "D" ;\n'
        ' skos:definition """It is "low".\nprefix u: <x> \\""" .\n""" .\n'
        '@prefix u: <https://example.org/other/> .\nu:5 a skos:Concept ; skos:prefLabel "E" . # The end.'
    )
    by_library = read(write("triples", written(TIDES + awkward, RdfFormat.N_TRIPLES)))
    assert read(write("turtle", PREFIXES + TIDES + awkward)) == by_library and len(by_library[0]) == 5


def test_lc_lines_in_skos_take_their_kind_from_the_heading(write):
    def line(number, label):
        own = {"@id": NAMES + number, "@type": "skos:Concept", "skos:prefLabel": label}
        other = {"@id": NAMES + "n90000009", "@type": "skos:Concept", "skos:prefLabel": "Only referred to"}
        return lc_line(own, other, about=f"/authorities/names/{number}") + "\n"

    found, _ = read(write("file", line("n90000001", "Writer, Ann, 1900-1980") + line("n90000002", "Writer, Ann. Salt")))
    assert ends(found) == ["n90000001", "n90000002"]
    [ann] = matched(found, "person", "Writer, Ann, 1900-").authorities
    assert (ann.kind, ann.died) == ("person", "1980")
    assert matched(found, "work", "Writer, Ann -- Salt").authorities[0].parts == ("Writer, Ann", "Salt")


def test_lc_lines_in_mads(write):
    title = {
        "@id": NAMES + "n90000001",
        "@type": ["madsrdf:Authority", "madsrdf:NameTitle"],
        "madsrdf:authoritativeLabel": {"@value": "Harbour Trust. Report", "@language": "en"},
        "madsrdf:componentList": {"@list": [{"@id": "_:a"}, {"madsrdf:authoritativeLabel": "Report"}]},
    }
    name = {"@id": "_:a", "@type": "madsrdf:CorporateName", "madsrdf:authoritativeLabel": "Harbour Trust."}
    gone = {
        "@id": NAMES + "n90000002",
        "@type": "madsrdf:DeprecatedAuthority",
        "madsrdf:useInstead": {"@id": title["@id"]},
    }
    (work, old), _ = read(write("file", lc_line(title, name) + "\n" + lc_line(gone, about=gone["@id"])))
    assert (work.parts, work.creator_kind) == (("Harbour Trust", "Report"), "group")
    assert read(write("one", json.dumps(json.loads(lc_line(title, name)), indent=2)))[0] == [work]
    assert old.is_deleted and old.replaced_by == (work.key,)


def test_lc_collections(write):
    several = person(1, "; madsrdf:isMemberOfMADSCollection n:collection_NamesUndifferentiated")
    assert [one.is_undifferentiated for one in read(write("file", several + person(2)))[0]] == [True, False]


def test_wikidata(write):
    human = [{"id": "Q5"}]
    entities = (
        entity("Q1", "Ann", P31=human, P244=["n90000001"], P214=["12", ("13", "deprecated")], P569=[day("1900-03-02")]),
        entity(
            "Q2",
            "Tom",
            P31=human,
            P569=[day("1600-01-02", 11, "Q1985786")],
            P570=[day("1650-00-00", 9), day("1660-01-01")],
        ),
        entity("Q3", "Dunmere", P625=[{"longitude": -73.5, "latitude": 42, "globe": WIKIDATA + "Q2"}]),
        entity("Q4", "A crater", P625=[{"longitude": 1, "latitude": 2, "globe": WIKIDATA + "Q405"}]),
    )
    (ann, tom, place), problems = read(write("file", gzip.compress(("[\n" + ",\n".join(entities) + "\n]\n").encode())))
    assert (ann.identifiers, ann.born) == ((WIKIDATA + "Q1", *ANN.identifiers), "1900-03-02")
    assert read(write("page", '{"entities": {"Q1": ' + entities[0] + "}}"))[0] == [ann]
    assert (tom.born, tom.died, place.wkt, problems) == ("1600", "", "POINT(-73.5 42)", [])


def damaged_files():
    lines = [
        lc_line({"@id": f"{NAMES}n9{n}", "skos:prefLabel": "A", "@type": "skos:Concept"}, about=f"{NAMES}n9{n}")
        for n in (1, 2)
    ]
    items = [entity(f"Q{n}", "A", P214=[str(n)]) for n in (1, 2)]
    concepts = [f't:{n} a skos:Concept ; skos:prefLabel "C{n}" .\n' for n in (1, 2, 3)]
    triples = [written(concept, RdfFormat.N_TRIPLES) for concept in concepts]
    yield "marc", ANN_MARC + authority("2", "670 __$aNo heading") + ANN_MARC, 2, "no heading in a 1XX (001 2)"
    yield "bib", ANN_MARC + book("2") + ANN_MARC, 2, "not an authority record"
    yield "blocks", person(1) + person(2).replace(b"\n\n", b"\n<broken \xff\n", 1), 2, "line 9 is not a triple"
    yield "begin", person(1) + person(2).replace(b"# BEGIN", b"BEGIN"), 1, "line 8 is not a triple"
    yield "lines", f'{lines[0]}\n{{"@graph": [\n{lines[1]}', 2, "line 2 is not valid JSON"
    yield "first-line", f'{{"@gra\n{lines[0]}\n{lines[1]}', 1, "line 1 is not valid JSON"
    yield "shape", f'{lines[0]}\n{{"@graph": 7}}\n{lines[1]}', 2, "line 2 is not a JSON-LD graph"
    yield "wikidata", f"[\n{items[0]},\n{items[0][:40]}\n{items[1]}", 3, "line 3 is not valid JSON"
    yield "entity", f'{items[0]}\n{{"id": 7}}\n{items[1]}', 2, "line 2 is not laid out"
    yield "triples", triples[0] + b'<a> "b\n' + triples[1], 3, "line 3 is not a triple"
    yield "turtle", PREFIXES + concepts[0] + "t:9 a ?? .\n" + concepts[1], 9, "line 9 is not Turtle"
    yield "quotation", PREFIXES + concepts[0] + 't:9 skos:note "a .\n' + concepts[1], 9, "line 9 is not Turtle"
    yield "xml", written("".join(concepts), RdfFormat.RDF_XML).replace(b"C2", b"C & 2"), 2, "not valid RDF/XML"


@pytest.mark.parametrize(
    ("content", "position", "cause"), [pytest.param(*rest, id=id_) for id_, *rest in damaged_files()]
)
def test_damage_costs_only_itself(write, content, position, cause):
    found, [problem] = read(write("file", content))
    assert len(found) == 2 and cause in problem.reason
    assert (problem.outcome, problem.origin.file, problem.origin.position) == ("warning", "file", position)


def test_a_download_that_is_cut_short_keeps_what_came(write):
    whole = gzip.compress("\n".join(entity(f"Q{n}", "A", P214=[str(n)]) for n in range(1, 500)).encode())
    found, problems = read(write("file", whole[: len(whole) // 2]))
    assert 100 < len(found) < 499 and "cut short" in problems[-1].reason


def test_an_archive_may_mix_formats(tmp_path):
    with zipfile.ZipFile(tmp_path / "file", "w") as archive:
        for name, content in (("a", ANN_MARC), ("licence.txt", "Free to use."), ("b", person(2))):
            archive.writestr(name, content)
    found, [problem] = read(tmp_path / "file")
    assert ends(found) == ["n90000001", "n90000002"] and problem.origin.file == "file/licence.txt"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "holds no authorities"),
        ("<!DOCTYPE html><html><body>Not found</body></html>", "holds no authorities"),
        (book("1"), "not an authority record"),
        ('{"@context": "https://example.org/context", "@id": "https://example.org/1"}', "nothing is fetched"),
        ('<!DOCTYPE r [<!ENTITY a "a"><!ENTITY b "&a;&a;">]><rdf:RDF xmlns:rdf="urn:r"></rdf:RDF>', "entities within"),
    ],
)
def test_a_file_with_no_authorities_is_refused(write, content, cause):
    with pytest.raises(Marc2LaError, match=f"^file: .*{cause}"):
        read(write("file", content))


def test_a_date_of_birth_may_be_a_node_with_a_label(write):
    node = '[ <http://www.w3.org/2000/01/rdf-schema#label> "(edtf) 1900-03-02" ]'
    assert read(write("names.ttl", PREFIXES + ANN_MADS.replace('"1900-03-02"', node)))[0] == [ANN]


@pytest.mark.parametrize(("relation", "count"), [("Q39893449", 3), ("Q39894595", 2), ("Q39893184", 2)])
def test_wikidatas_number_for_an_inexact_match_is_left_out(write, relation, count):
    def claim(value, **more):
        return [{"mainsnak": {"datavalue": {"value": value}}, **more}]

    qualifiers = {"P4390": [{"datavalue": {"value": {"id": relation}}}]}
    claims = {"P244": claim("sh90000001", qualifiers=qualifiers), "P1014": claim("300000001")}
    (found,), _ = read(write("wikidata.json", json.dumps({"id": "Q1", "claims": claims})))
    assert len(found.identifiers) == count


def test_json_ld_that_is_nested_deeply_is_refused(write):
    text = '{"@context": {"@vocab": "http://example.org/"}, "a": ' + '{"a": ' * 200 + "{}" + "}" * 201
    with pytest.raises(Marc2LaError, match="nested too deeply"):
        read(write("deep.jsonld", text))


def test_a_see_from_form_of_a_crowd_names_no_one_and_a_heading_among_them_is_found(write):
    (ann,), _ = read(write("names.mrk", ANN_MARC))
    crowd = [ann._replace(key=f"{NAMES}n{at}", identifiers=(f"{NAMES}n{at}",)) for at in range(101)]
    own = ann._replace(parts=("Scribe, Annie",), variants=(), earlier=())
    assert matched(crowd, "person", "Scribe, Annie") == Match()
    assert matched([*crowd, own], "person", "Scribe, Annie").authorities == (own,)
