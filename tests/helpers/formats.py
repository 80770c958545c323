"""Records in each format, written by pymarc or by hand, for the tests of the readers."""

import json
import unicodedata
from xml.sax.saxutils import escape

import pymarc
from hypothesis import strategies as st

from marc2la.basics.record import Origin, Record
from marc2la.intake.read import Input, Raw, garbled, parse, raw_records
from marc2la.intake.read.unimarc.kinds import first_value

LEADER = "00000nam a2200000 a 4500"

_text = st.text(
    st.characters(categories=("L", "N", "P", "S", "Zs"), exclude_characters="\ufffd"), min_size=1, max_size=20
)
_text = _text.filter(lambda text: not garbled.may_be(text))
_text = (_text | st.sampled_from(['"leader": {', "</record>", "$a{x}", "a & b", "=LDR  x", "\\"])).map(
    lambda text: f"x{text}x"
)
_field = st.tuples(
    st.integers(246, 899).map(str),
    st.text(" 0123456789", min_size=2, max_size=2),
    st.lists(st.tuples(st.sampled_from("abcz069"), _text), min_size=1, max_size=4),
)


def simple(number, title="Title", *fields):
    return Record(LEADER, [("001", str(number))], [("245", "10", [("a", title)]), *fields])


records = st.builds(
    lambda number, title, fields: simple(number, title, *fields),
    st.integers(1, 10**6),
    _text,
    st.lists(_field, max_size=4),
)


def to_pymarc(record):
    result = pymarc.Record(leader=record.leader)
    for tag, value in record.controls:
        result.add_field(pymarc.Field(tag, data=value))
    for tag, indicators, subfields in record.fields:
        result.add_field(
            pymarc.Field(tag, pymarc.Indicators(*indicators), [pymarc.Subfield(*pair) for pair in subfields])
        )
    return result


def parsed(text):
    """From one record in MarcEdit's text."""
    return parse(Origin(0, "", 1), Raw("mrk", text.strip().encode()), authorities=True).record


def marc(text):
    return to_pymarc(parsed(text))


def iso2709(record):
    return to_pymarc(record).as_marc()


def marcxml(record):
    return pymarc.record_to_xml(to_pymarc(record))


def marcjson(record):
    return json.dumps(to_pymarc(record).as_dict(), ensure_ascii=False).encode() + b"\n"


def mrk(record):
    escapes = str.maketrans({"$": "{dollar}", "{": "{lcub}", "}": "{rcub}", "\\": "{bsol}"})
    lines = [f"=LDR  {record.leader}", *(f"={tag}  {value}" for tag, value in record.controls)]
    for tag, indicators, subfields in record.fields:
        lines.append(
            f"={tag}  " + indicators.replace(" ", "\\") + "".join(f"${c}{v.translate(escapes)}" for c, v in subfields)
        )
    return "\r\n".join([*lines, "", ""]).encode()


def aleph(record):
    lines = [f"LDR   L {record.leader.replace(' ', '^')}"]
    lines += [f"{tag}   L {value.replace(' ', '^')}" for tag, value in record.controls]
    lines += [f"{tag}{ind} L " + "".join(f"$${c}{v}" for c, v in subs) for tag, ind, subs in record.fields]
    return "".join(f"{record.control('001'):0>9} {line}\n" for line in lines).encode()


def yaz_line(record):
    lines = [record.leader, *(f"{tag} {value}" for tag, value in record.controls)]
    lines += [f"{tag} {ind}" + "".join(f" ${c} {v}" for c, v in subs) for tag, ind, subs in record.fields]
    return "\n".join([*lines, "", ""]).encode()


def turbomarc(record):
    parts = [f"<l>{record.leader}</l>", *(f"<c{tag}>{value}</c{tag}>" for tag, value in record.controls)]
    for tag, (first, second), subfields in record.fields:
        inner = "".join(f"<s{code}>{escape(value)}</s{code}>" for code, value in subfields)
        parts.append(f'<d{tag} i1="{first}" i2="{second}">{inner}</d{tag}>')
    return f"<r>{''.join(parts)}</r>".encode()


def oai_marc(record):
    parts = [f'<fixfield id="{tag}">{value}</fixfield>' for tag, value in [("LDR", record.leader), *record.controls]]
    for tag, (first, second), subfields in record.fields:
        inner = "".join(f'<subfield label="{code}">{escape(value)}</subfield>' for code, value in subfields)
        parts.append(f'<varfield id="{tag}" i1="{first}" i2="{second}">{inner}</varfield>')
    return f"<record><metadata><oai_marc>{''.join(parts)}</oai_marc></metadata></record>".encode()


def folio(record, **envelope):
    content = to_pymarc(record).as_dict()
    parts = {"rawRecord": {"content": json.dumps(content)}, "parsedRecord": {"id": "x", "content": content}}
    return json.dumps({"id": "x", **parts, "state": "ACTUAL"} | envelope).encode()


def alma(record, **envelope):
    xml = '<?xml version="1.0" encoding="UTF-16"?>' + marcxml(record).decode()
    return json.dumps({"mms_id": "1", "holdings": {"value": None}, "anies": [xml]} | envelope).encode()


WRITERS = {
    write.__name__: write
    for write in (iso2709, marcxml, marcjson, mrk, aleph, yaz_line, turbomarc, oai_marc, folio, alma)
}
_WRAPPERS = dict.fromkeys(["marcxml", "turbomarc", "oai_marc"], (b"<collection>%s</collection>", b"")) | {
    "folio": (b'{"sourceRecords": [%s], "totalRecords": 3}', b", "),
    "alma": (b'{"total_record_count": 3, "bib": [%s]}', b","),
}


def whole_file(name, pieces):
    wrapper, separator = _WRAPPERS.get(name, (b"%s", b""))
    return wrapper % separator.join(pieces)


def mods(title):
    return f'<mods xmlns="http://www.loc.gov/mods/v3"><titleInfo><title>{title}</title></titleInfo></mods>'


def mets(sections, structure):
    """`sections` has the attributes and the content of each dmdSec."""
    wrapped = (f"<m:dmdSec {own}><m:mdWrap><m:xmlData>{xml}</m:xmlData></m:mdWrap></m:dmdSec>" for own, xml in sections)
    return f'<m:mets xmlns:m="http://www.loc.gov/METS/">{"".join(wrapped)}{structure}</m:mets>'


def foxml(versions, state="Active"):
    """`versions` has the content of the MODS datastream by year."""
    inner = "".join(
        f'<f:datastreamVersion CREATED="{year}-01-01">{xml}</f:datastreamVersion>' for year, xml in versions
    )
    return (
        f'<f:digitalObject xmlns:f="urn:f"><f:objectProperties><f:property NAME="model#state" VALUE="{state}"/>'
        f'</f:objectProperties><f:datastream ID="MODS" STATE="A">{inner}</f:datastream></f:digitalObject>'
    )


def unimarc(*fields, leader="nam", general="20010101d1999    m  y0frey50      ba"):
    """Fields are written "200 1_$aTitle"."""
    parsed = [
        (field[:3], field[4:6].replace("_", " "), [(part[0], part[1:]) for part in field.split("$")[1:]])
        for field in (f"100 __$a{general}", *fields)
    ]
    return Record(f"00000{leader}0 2200000   450 ", [("001", "1")], parsed)


def shown(record):
    return [f"{tag} {ind.replace(' ', '_')}" + "".join(f"${c}{v}" for c, v in subs) for tag, ind, subs in record.fields]


def titles(records):
    return [unicodedata.normalize("NFC", first_value(record.fields, "245")) for record in records]


def iso_bytes(title, coding=b" "):
    """A record whose 245 $a is exactly these bytes."""
    fields = b"1\x1e", b"10\x1fa" + title + b"\x1e"
    directory = b"001000200000245%04d00002\x1e" % len(fields[1])
    length = 24 + len(directory) + sum(map(len, fields)) + 1
    return b"%05dnam %s2200049 a 4500" % (length, coding) + directory + b"".join(fields) + b"\x1d"


def read(path):
    """The records, and the problems."""
    results = [parse(*pair) for pair in raw_records(Input(path, path.name))]
    return [record for _, record, _ in results if record], [
        problem for _, _, problems in results for problem in problems
    ]


def content(records):
    return [(record.controls, record.fields) for record in records]
