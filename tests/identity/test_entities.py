import itertools

from support import PRIMARY, ROOT, book, contents, json_lines, labels

from marc2la.basics.text import match_key

LC = "http://id.loc.gov/authorities/"


def links(document):
    return [one["id"] for one in document.get("equivalent", ())]


def test_one_entity_with_all_its_names_in_any_order(convert):
    records = [
        book(1, "100 1_$aDVORAK, ANTONIN,$eauthor.$0(DLC)n  80001"),
        book(2, "700 1_$6880-01$aDvořák, Antonín.$1http://example.org/d", "880 1_$6700-01$aДворжак, Антонин."),
        book(3, "600 10$aDvorak, Antonin."),
    ]
    people = [convert(*order).one("Person") for order in itertools.permutations(records)]
    assert all(person == people[0] for person in people)
    assert contents(people[0], PRIMARY) == [people[0]["_label"]] == ["Dvořák, Antonín"]
    assert set(contents(people[0])) == {"Dvořák, Antonín", "Дворжак, Антонин", "Dvorak, Antonin", "DVORAK, ANTONIN"}
    assert sorted(links(people[0])) == ["http://example.org/d", f"{LC}names/n80001"]
    assert "classified_as" not in people[0]


def test_two_spellings_in_one_record_are_one_reference(convert):
    text = convert(book(1, "651 _0$aPerú.", "651 _7$aPeru.", "260 __$aPERU")).one("LinguisticObject")
    assert text["about"] == text["used_for"][0]["took_place_at"] and len(text["about"]) == 1


def test_class_and_subdivision_keep_headings_apart(convert):
    out = convert(book(1, "650 _0$aArt$xHistory.", "650 _0$aArt history.", "651 _0$aGeorgia", "610 10$aGeorgia"))
    assert sorted(one["type"] for one in out.one("LinguisticObject")["about"]) == ["Group", "Place", "Type", "Type"]


def test_a_run_of_places_is_one_facet_in_a_hierarchy(convert):
    out = convert(
        book(1, "651 _0$aGermany$zLeipzig$xCommerce$zPoland$y18th century."), book(2, "752 __$aIowa$dLeipzig.")
    )
    subject = out.one("Type", "Germany -- Leipzig -- Commerce -- Poland -- 18th century")
    facets = subject["created_by"]["influenced_by"]
    assert [(one["type"], one["_label"]) for one in facets] == [
        *(("Place", "Leipzig"), ("Type", "Commerce"), ("Place", "Poland"), ("Period", "18th century"))
    ]
    assert labels(out.by_id[facets[0]["id"]]["part_of"]) == ["Germany"]
    assert {"Leipzig (Germany)", "Leipzig (Iowa)"} < set(out.labels("Place"))


def test_a_link_is_about_the_whole_heading_or_the_part_before_it(convert):
    out = convert(
        book(1, "650 _0$aTides$zChile.$0(DLC)sh1"),
        book(2, "650 _0$aSalt$0(DLC)sh2$zPeru$0(DLC)n3$vMaps.$0(DLC)sh4"),
        book(3, "700 1_$aReed, Tom.$0(DLC)n5$tEbb.$0(DLC)n6"),
    )
    found = {one["_label"]: links(one)[0].rpartition("/")[2] for one in out.documents if LC in "".join(links(one))}
    assert found == {
        "Salt": "sh2",
        "Peru": "n3",
        "Maps": "sh4",
        "Reed, Tom": "n5",
        "Ebb": "n6",
    }


def test_a_work_keeps_its_whole_but_not_one_records_role(convert):
    out = convert(
        book(1, "100 1_$aReed, Tom,$etranslator.", "240 10$aEbb."),
        book(2, "700 12$aReed, Tom.$tEbb."),
        book(3, "700 12$aReed, Tom.$tEbb.", leader="npc"),
        book(4, "100 1_$aMarsh, Ada.", "240 10$aEbb."),
    )
    work = out.by_id[out.one("LinguisticObject", "Book 1")["part_of"][0]["id"]]
    assert contents(work) == ["Ebb", "Reed, Tom -- Ebb"]
    assert (labels(work["part_of"]), labels(work["member_of"])) == (["Book 2"], ["Book 3"])
    assert labels(work["created_by"]["part"][0]["classified_as"]) == ["Creator"]
    assert out.labels("LinguisticObject").count("Ebb") == 2


def test_roles_decide_between_content_and_carrier(convert):
    out = convert(
        book(1, "700 1_$aReed, Tom,$eauthor, printer.", "700 1_$aLang, Eva$eVerfasser$4aut", "110 2_$aTrust.")
    )
    roles = lambda event: [(*labels(p["carried_out_by"]), *labels(p["classified_as"])) for p in event["part"]]  # noqa: E731
    assert roles(out.one("LinguisticObject")["created_by"]) == [
        ("Trust", "Creator"),
        ("Reed, Tom", "Author"),
        ("Lang, Eva", "Author"),
    ]
    assert roles(out.one("HumanMadeObject")["produced_by"]) == [("Reed, Tom", "Printer")]


def test_the_profiles_differ_where_linked_art_lacks_a_pattern(convert):
    fields = ["010 __$a123", "260 __$aLeeds", "600 10$aReed, Tom,$edepicted.", "590 __$aLocal.", "651 _7$aYork.$2fast"]
    records = (
        book(1, *fields, "852 00$bsml") + "=LDR  00000nx  a2200000 n 4500\n=004  1\n=852  00$bsml\n=876  \\\\$a1\n"
    )
    default, yale = (convert(records, profile=name) for name in ("default", "yale"))
    ours, theirs = default.one("LinguisticObject"), yale.one("LinguisticObject")
    assert "assigned_by" in ours["identified_by"][-1]
    assert "attributed_by" in theirs["identified_by"][-1]
    assert (labels(ours["about"]), labels(theirs["represents"])) == (["Reed, Tom", "York"], ["Reed, Tom"])
    assert theirs["used_for"][0]["took_place_at"] == [{"type": "Place", "_label": "Leeds"}]
    assert yale.one("HumanMadeObject")["number_of_parts"] == 1
    assert "Local." in yale.triples
    assert "Local." not in default.triples
    assert default.summary["conforms"] and yale.summary["conforms"]


def test_every_subfield_is_accounted_for(convert):
    out = convert(book(1, "020 __$a1$c2", "020 __$c3", "541 0_$aPrivate", "949 __$aLocal", "650 _0$aTides$0none"))
    verdicts = {
        tag + code: {name: count for name, count in counts.items() if count}
        for tag, codes in out.summary["fields"].items()
        for code, counts in codes.items()
    }
    assert verdicts == {
        **{name: {"mapped": 1} for name in ("001", "020a", "245a", "650a")},
        **{"020c": {"ignored": 2}, "541a": {"ignored": 1}, "949a": {"left_over": 1}, "6500": {"left_over": 1}},
    }


def test_hostile_text_stays_text(convert):
    title = 'A" . <http://x> <http://y> "z\\'
    out = convert(book(1, f"246 1_$a{title}", "856 40$ujavascript:alert(1)", "856 40$uhttp://localhost:8000/text/1"))
    assert title in contents(out.one("LinguisticObject"))
    assert not any(line.startswith("<http://x>") for line in out.triples.splitlines())
    assert "subject_of" not in out.one("HumanMadeObject")
    assert out.outcomes() == [("1", "warning", "link")]


def test_published_iris_never_change(sample):
    """Each is still a document of that name, or leads to one. Any other change breaks the links that others made."""
    pinned = dict(
        line.split(" ", 1) for line in (ROOT / "tests" / "identity" / "sample-iris.txt").read_text("utf-8").splitlines()
    )
    redirects = {line["from"]: line["to"] for line in json_lines(sample.path / "redirects.jsonl")}
    for iri, label in pinned.items():
        documents = [sample.by_id[target] for target in redirects.get(iri, [iri])]
        names = [match_key(name) for one in documents for name in (one["_label"], *contents(one))]
        assert match_key(label) in names or "defined_by" in documents[0], label
    assert len(pinned) > 100
