import pytest
from support import CALL_NUMBER, PRIMARY, SAMPLES, SORTING, contents, labels, run

TITLES = '<titleInfo><title>The tragedy</title></titleInfo><titleInfo type="uniform"><title>Hamlet</title></titleInfo>'


def mods(*parts):
    return f'<mods xmlns="http://www.loc.gov/mods/v3">{"".join(parts)}</mods>'


def name(text, attributes="", role=""):
    return (
        f'<name type="personal" {attributes}><namePart>{text}</namePart><role><roleTerm>{role}</roleTerm></role></name>'
    )


@pytest.mark.parametrize(
    ("names", "principal", "warnings"),
    [
        (name("Ann", role="creator") + name("Bo", 'usage="primary"'), "Bo", 0),
        (name("Ann") + name("Bo", 'primary="yes"'), "Bo", 0),
        (name("Ann", role="editor") + name("Bo", role="CREATOR"), "Bo", 0),
        (name("Ann", role="cre"), "Ann", 0),
        (name("Ann", role="creator") + name("Bo", role="creator"), None, 0),
        (name("Ann", role="author"), None, 0),
        (name("Ann", 'usage="primary"') + name("Bo", 'usage="primary"'), "Ann", 1),
        (name("Анна", 'altRepGroup="1"', "creator") + name("Ann", 'altRepGroup="1"', "creator"), "Ann", 0),
        (
            f"<subject>{name('Ann', role='creator')}</subject><relatedItem>{name('Bo', role='creator')}</relatedItem>",
            None,
            0,
        ),
    ],
)
def test_the_principal_name_makes_the_name_title(convert, names, principal, warnings):
    out = convert(mods(TITLES, names))
    assert contents(out.one("LinguisticObject", "Hamlet"))[1:] == ([f"{principal} -- Hamlet"] if principal else [])
    assert len(out.problems) == warnings


def test_a_uniform_title_alone_is_the_primary_name(convert):
    out = convert(mods('<titleInfo type="uniform"><title>Hamlet</title></titleInfo>'))
    assert out.labels("HumanMadeObject") == ["Hamlet"]


def test_parallel_scripts_and_other_titles(convert):
    text = convert(
        mods(
            '<titleInfo altRepGroup="1"><title>الرحلة</title></titleInfo>',
            '<titleInfo altRepGroup="1"><nonSort>al-</nonSort><title>Riḥlah</title></titleInfo>',
            '<titleInfo type="translated"><title>The journey</title></titleInfo>',
        )
    ).one("LinguisticObject")
    assert contents(text) == ["al-Riḥlah", "الرحلة", "Riḥlah", "The journey"]


def test_mods_and_marc_share_their_entities(sample):
    french = sample.one("LinguisticObject", "La tragédie d'Hamlet : en cinq actes")
    english = sample.one("LinguisticObject", "The tragedy of Hamlet, Prince of Denmark")
    assert french["part_of"][0] in english["part_of"]
    assert (french["about"], french["created_by"]) == (english["about"], english["created_by"])
    assert (contents(french, SORTING), labels(french["language"])) == (
        ["tragédie d'Hamlet : en cinq actes"],
        ["French"],
    )
    assert contents(sample.one("HumanMadeObject", french["_label"]), CALL_NUMBER) == [
        "PR2779 .H3 1865 [Rare Books Room]"
    ]
    assert sample.summary["fields"]["mods"]["physicalDescription/digitalOrigin"]["mapped"] == 1


def test_the_rest_of_a_record(convert):
    out = convert(
        mods(
            "<titleInfo><title>Chart</title><partNumber>2</partNumber><partName>North</partName></titleInfo>",
            '<name type="corporate" valueURI="http://example.org/trust"><namePart>Trust</namePart></name>',
            "<typeOfResource>cartographic</typeOfResource><genre>Charts</genre><abstract>Soundings.</abstract>",
            '<originInfo><publisher>Aire</publisher><dateIssued point="start">1901</dateIssued>',
            '<dateIssued point="end">1903</dateIssued><edition>2nd ed.</edition></originInfo>',
            '<note>Folded.</note><note type="admin">secret</note>',
            '<classification authority="lcc">G5754 .W5</classification>',
            '<relatedItem type="series"><titleInfo><title>Coasts</title></titleInfo></relatedItem>',
            '<identifier type="isbn">9780306406157</identifier><accessCondition>Free to use.</accessCondition>',
            "<location><url>https://example.org/chart</url></location>",
        )
    )
    text = out.one("LinguisticObject")
    assert contents(text, PRIMARY) == ["Chart. 2, North"]
    assert {"Coasts", "9780306406157"} < set(contents(text))
    assert {"2nd ed.", "Folded.", "Soundings.", "Free to use."} < set(contents(text, key="referred_to_by"))
    assert {"Cartographic Works", "Charts", "G5754"} < set(labels(text["classified_as"]))
    assert contents(text["used_for"][0]["timespan"]) == ["1901-1903"]
    assert out.one("Group", "Trust")["equivalent"][0]["id"] == "http://example.org/trust"
    assert "https://example.org/chart" in out.triples
    assert "secret" not in out.triples


def test_mods_inside_oai_pmh(convert):
    records = (mods(f"<titleInfo><title>{title}</title></titleInfo>") for title in "AB")
    inner = "".join(f"<record><header/><metadata>{one}</metadata></record>" for one in records)
    assert convert(f"<OAI-PMH><ListRecords>{inner}</ListRecords></OAI-PMH>").labels("LinguisticObject") == ["A", "B"]


def test_explain_names_the_principal_name_and_the_rule():
    assert (
        "Principal name: Shakespeare, William, 1564-1616, because it is marked primary"
        in run("explain", SAMPLES / "mods.xml", "--id", "m1").stdout
    )


TITLE = "<titleInfo><title>Almanac</title></titleInfo>"


def text_of(convert, *parts):
    return convert(mods(TITLE, *parts)).one("LinguisticObject", "Almanac")


@pytest.mark.parametrize(
    ("term", "languages"),
    [
        ('type="text">Mandarin', ["Chinese"]),
        ('type="text">mandar', ["Mandar"]),
        ('type="text">engfre', []),
        ('type="code" authority="rfc3066">en_US', ["English"]),
        ('type="code">fre</languageTerm><languageTerm type="text">Französisch', ["French"]),
    ],
)
def test_a_language_is_never_cut_into_codes(convert, term, languages):
    text = text_of(convert, f"<language><languageTerm {term}</languageTerm></language>")
    assert labels(text.get("language", [])) == languages


@pytest.mark.parametrize(
    ("dates", "days"),
    [
        ('<dateIssued encoding="edtf">1750-03/1760-11</dateIssued>', ("1750-03-01", "1760-11-30")),
        ('<dateIssued encoding="edtf">-1899</dateIssued>', ("-1899-01-01", "-1899-12-31")),
        ('<dateIssued>1700</dateIssued><dateIssued keyDate="yes">1702</dateIssued>', ("1702-01-01", "1702-12-31")),
        ('<dateOther encoding="w3cdtf">1702-05</dateOther>', ("1702-05-01", "1702-05-31")),
        ("<displayDate>[about 1702]</displayDate>", ("1702-01-01", "1702-12-31")),
        ('<dateIssued calendar="hijri">1320</dateIssued>', None),
        ('<dateOther type="acquired">1950</dateOther>', None),
    ],
)
def test_the_date_of_publication(convert, dates, days):
    text = text_of(convert, f"<originInfo><publisher>Aire</publisher>{dates}</originInfo>")
    span = text["used_for"][0].get("timespan")
    assert (span and tuple(span[key].partition("T")[0] for key in ("begin_of_the_begin", "end_of_the_end"))) == days


def test_an_agent_publishes_and_a_scanner_does_not(convert):
    text = text_of(
        convert,
        '<originInfo eventType="digitization"><publisher>Scans</publisher><dateIssued>2015</dateIssued></originInfo>',
        '<originInfo><agent type="personal"><namePart>Reed, Tom</namePart><namePart type="date">1656-1736</namePart>',
        "</agent><dateIssued>1700</dateIssued></originInfo>",
    )
    (activity,) = text["used_for"]
    assert (labels(activity["carried_out_by"]), contents(activity["timespan"])) == (["Reed, Tom, 1656-1736"], ["1700"])


def test_name_title_group_and_primary_usage(convert):
    out = convert(
        mods(
            '<titleInfo><title>Cover</title></titleInfo><titleInfo usage="primary"><title>Plays</title></titleInfo>',
            '<titleInfo type="uniform" nameTitleGroup="1"><title>Hamlet</title></titleInfo>',
            name("Ann", 'usage="primary"', "editor") + name("Bo", 'nameTitleGroup="1"'),
        )
    )
    assert "Bo -- Hamlet" in contents(out.one("LinguisticObject", "Hamlet"))
    assert (out.labels("HumanMadeObject"), out.problems) == (["Plays"], [])


@pytest.mark.parametrize("author", ["", name("Ann", 'usage="primary"')])
@pytest.mark.parametrize(
    ("note", "is_a_series"), [("Part of the Tides Online (TO) project.", True), ("Part of Tides Online.", False)]
)
def test_a_projects_title_is_not_the_work(convert, author, note, is_a_series):
    out = convert(mods(TITLES.replace("Hamlet", "Tides Online"), author, f"<note>{note}</note>"))
    whole = out.one("LinguisticObject", "Tides Online")
    assert labels(out.one("LinguisticObject", "The tragedy")["part_of"]) == ["Tides Online"]
    assert ("Series Title" in labels(whole.get("classified_as", []))) == is_a_series
    assert ("created_by" in whole) == (bool(author) and not is_a_series)


def test_nothing_of_the_schema_is_left_over(convert):
    out = convert(
        mods(
            TITLE,
            '<name type="personal"><namePart>Ann</namePart><alternativeName><namePart>Nan</namePart></alternativeName>',
            "</name><originInfo><frequency>Yearly</frequency></originInfo><targetAudience>Farmers</targetAudience>",
            '<relatedItem type="host"><titleInfo><title>Tides</title></titleInfo></relatedItem>',
            '<part><detail type="volume"><number>3</number></detail><extent unit="pages"><start>5</start><end>9</end>',
            '</extent></part><subject><geographicCode authority="marcgac">e-uk-en</geographicCode></subject>',
            "<location><physicalLocation>Main</physicalLocation><holdingSimple><copyInformation>",
            '<electronicLocator>https://example.org/a</electronicLocator><note>Foxed.</note><note type="nonpublic">',
            "secret</note></copyInformation></holdingSimple></location>",
        )
    )
    for text in ("Nan", "Yearly", "Farmers", "volume 3, pages 5-9", "Foxed.", "https://example.org/a"):
        assert text in out.triples
    assert "secret" not in out.triples
    left = [path for path, counts in out.summary["fields"]["mods"].items() if counts.get("left_over")]
    assert left == ["location/holdingSimple/copyInformation/note"]
