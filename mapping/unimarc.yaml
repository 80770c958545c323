# A UNIMARC bibliographic record is read as the MARC 21 record that says the same.
#
# to:         the MARC 21 tag and indicators, with _ for a blank and * for UNIMARC's own.
#             As a table, it goes by UNIMARC's indicators, where ? is any, and the first that fits is taken.
#             If none fits, the field is left over.
# subfields:  what each becomes. In " : $b", " :" ends the subfield before and the text starts a $b. With no $, the text
#             is added to the subfield before. {} places the text. [template, pattern, replacement] rewrites it first.
# same:       codes that mean the same in both.
# once:       MARC 21 codes that cannot be repeated: further text is added to the last subfield.
# last:       a MARC 21 code that no other may follow.
# order:      UNIMARC codes that are put in this order among themselves.
# brackets:   MARC 21 codes that stand together in round brackets.
# each:       a UNIMARC code that makes a further field when it is repeated.
#
# 9XX pass as they are. Any other field or subfield is reported as left over, under its tag with a U in front.
version: 1

leader:
  status: {c: c, d: d, p: p}
  type: {a: a, b: t, c: c, d: d, e: e, f: f, g: g, i: i, j: j, k: k, l: m, m: o, r: r}

dateTypes: {a: c, b: d, c: u, d: s, e: r, f: q, g: m, h: t, i: p, j: e, k: s, l: i, u: n}

# Positions of 008, from a position of a coded field's $a, for records of these MARC 21 types.
coded:
  - {from: 110/0, to: 21, types: a, codes: {a: p, b: m, c: "n", e: l, f: d, g: w}}
  - {from: 105/4, to: 24, types: at, codes: {a: b, b: c, c: i, d: a, e: d, f: e, g: r, i: s, m: m, v: m}}
  - {from: 105/11, to: 33, types: at, codes: {a: "1", b: d, c: e, d: h, e: i, f: j, g: p, h: s}}
  - {from: 106/0, to: 23, types: atcd, codes: {d: d, f: f, s: s}}
  - {from: 135/1, to: 23, types: atcdijm, codes: {r: o}}
  - {from: 135/1, to: 29, types: efgko, codes: {r: o}}
  - {from: 135/0, to: 26, types: m, codes: {a: a, b: b, c: c, d: d, h: h, j: j}}
  - {from: 115/0, to: 33, types: g, codes: {a: m, c: v}}

fields:
  "010": {to: "020__", same: az, subfields: {b: $q, d: $c}}
  "011": {to: "022__", same: a, subfields: {f: $l, "y": $z, z: $y}}
  "012": {to: "026__", same: "25", subfields: {a: $e}}
  "013": {to: "0242_", same: az, subfields: {b: $q}}
  "016": {to: "0240_", same: az}
  "017": {to: "0247_", same: az2, subfields: {b: $q}}
  "020": {to: "015__", same: z, subfields: {b: $a}}
  "035": {to: "035__", same: az}
  "040": {to: "030__", same: az}
  "071": {to: "028*2", same: ab}
  "072": {to: "0241_", same: az}
  "073": {to: "0243_", same: az}
  "101": {to: {"0?": "0410_", "1?": "0411_", "2?": "0411_", "??": "041__"}, same: aj, subfields: {b: $k, c: $h, d: $b, e: $f, h: $e, i: $g}}
  "123":
    to: "0341_"
    same: bc
    subfields: {d: $d, e: $e, f: $f, g: $g}
  "181": {to: "336__", same: "2", subfields: {c: $b}}
  "182": {to: "337__", same: "2", subfields: {c: $b}}

  "200":
    to: "24500"
    once: abc
    last: c
    subfields: {a: " ; $a", c: ". $b", d: [" = $b", "^= *", ""], e: " : $b", f: " / $c", g: " ; $c", h: ". $n", i: ". $p"}
  "205": {to: "250__", once: ab, last: b, subfields: {a: $a, b: ", ", d: " = $b", f: " / $b", g: " ; $b"}}
  "206": {to: "255__", same: a, subfields: {b: $a, c: " ; $b", d: $c}}
  "207": {to: {"?1": "3621_", "??": "3620_"}, once: a, same: z, subfields: {a: " ; $a"}}
  "208": {to: "254__", once: a, subfields: {a: $a, d: " = $a"}}
  "210":
    to: {"?1": "264_0", "0?": "2602_", "1?": "2603_", "??": "260__"}
    brackets: efg
    subfields: {a: " ; $a", c: " : $b", d: ", $c", e: " $e", g: " : $f", h: ", $g"}
  "214":
    to: {"?1": "264_0", "?2": "264_2", "?3": "264_3", "?4": "264_4", "??": "264_1"}
    subfields: {a: " ; $a", c: " : $b", d: ", $c"}
  "215": {to: "300__", subfields: {a: ", $a", c: " : $b", d: " ; $c", e: " + $e"}}
  "225": {to: "4900_", subfields: {a: $a, d: " = $a", e: " : ", f: " / ", h: ". ", i: ". ", v: " ; $v", x: ", $x"}}
  "230": {to: "256__", same: a}

  "300 301 302 303 304 305 306 307 308 310 311 312 313 314 315": {to: "500__", same: a, each: a}
  "316": {to: "562__", same: a5}
  "317": {to: "561__", same: a5}
  "320": {to: "504__", same: a}
  "321": {to: "5103_", same: acx}
  "322": {to: "508__", same: a}
  "323": {to: "5110_", same: a}
  "324": {to: "534__", subfields: {a: $n}}
  "325": {to: "530__", same: a}
  "326": {to: "310__", same: ab}
  "327 359": {to: "5050_", once: a, subfields: {a: " -- $a", b: " -- $a", c: " -- $a", d: " -- $a"}}
  "328": {to: "502__", same: ab, subfields: {c: $g, d: $d, e: $c}}
  "330": {to: "520__", same: a, each: a}
  "332": {to: "524__", same: a}
  "333": {to: "521__", same: a}
  "334": {to: "586__", once: a, subfields: {a: $a, b: ", $a", c: ", $a"}}
  "336": {to: "516__", same: a}
  "337": {to: "538__", same: a}
  "371": {to: {"1?": "540__", "??": "506__"}, same: a}

  "410": {to: "830_0", order: thivx0, subfields: {t: $a, h: ". $n", i: ". $p", v: " ; $v", x: $x, "0": $w}}
  "411": &link
    to: "7620_"
    once: at
    order: atlohievxy0
    subfields: {a: " ; $a", t: ". $t", l: " = ", o: " : ", h: ". ", i: ". ", e: $b, v: $g, x: $x, "y": $z, "0": $w}
  "421": {<<: *link, to: "7700_"}
  "422": {<<: *link, to: "7720_"}
  "423": {<<: *link, to: "7770_"}
  "430": {<<: *link, to: "78000"}
  "431": {<<: *link, to: "78001"}
  "432": {<<: *link, to: "78002"}
  "433": {<<: *link, to: "78003"}
  "434": {<<: *link, to: "78005"}
  "435": {<<: *link, to: "78006"}
  "436": {<<: *link, to: "78004"}
  "437": {<<: *link, to: "78007"}
  "440": {<<: *link, to: "78500"}
  "441": {<<: *link, to: "78501"}
  "442": {<<: *link, to: "78502"}
  "443": {<<: *link, to: "78503"}
  "444": {<<: *link, to: "78504"}
  "445": {<<: *link, to: "78505"}
  "446": {<<: *link, to: "78506"}
  "447": {<<: *link, to: "78507"}
  "448": {<<: *link, to: "78508"}
  "451": {<<: *link, to: "7750_"}
  "452 455 456": {<<: *link, to: "7760_"}
  "453": {<<: *link, to: "7670_"}
  "454": {<<: *link, to: "7650_"}
  "461 462 463": {<<: *link, to: "7730_"}
  "464": {<<: *link, to: "7740_"}
  "470 488": {<<: *link, to: "7870_"}

  "500":
    to: "24010"
    subfields: &work {a: $a, h: ". $n", i: ". $p", k: ". $f", l: ". $k", m: ". $l", "n": " $g", q: ". $s", r: ", $m", s: ", $n", u: ", $r", w: " ; $o", "3": $0, "9": $9}
  "510": &title {to: "24631", once: ab, subfields: {a: $a, e: " : $b", h: ". $n", i: ". $p"}}
  "512": {<<: *title, to: "24614"}
  "513": {<<: *title, to: "24615"}
  "514": {<<: *title, to: "24616"}
  "515": {<<: *title, to: "24617"}
  "516": {<<: *title, to: "24618"}
  "517 518 532 540": {<<: *title, to: "2463_"}
  "520": {<<: *title, to: "24710"}
  "530": {to: "222_0", same: ab}
  "531": {to: "2100_", same: ab}
  "541": {<<: *title, to: "24210"}

  "700": &person
    to: {"?0": "1000_", "??": "1001_"}
    each: a
    order: abdgcf
    subfields: &personal
      a: $a
      b: ", "
      d: $b
      g: " $q({})"
      c: ", $c"
      f: [", $d", '^\(?\d\d\.\.-[\d.]{0,2}\.*\)?$|(?<=-)\s*\.+\)?$|^\(|\)$', ""]  # 19..-.... says nothing
      p: $u
      o: [$0, "^ISNI *", (isni)]
      "3": $0
      "4": $4
      "5": $5
      "9": $9
  "701 702": {<<: *person, to: {"?0": "7000_", "??": "7001_"}}
  "710": &body
    to: {"1?": "1112_", "?1": "1101_", "??": "1102_"}
    each: a
    order: dfe
    brackets: ndc
    subfields: &corporate
      a: $a
      b: ". $b"
      c: " ({})"
      g: ", "
      h: " "
      d: " $n"
      f: " : $d"
      e: " : $c"
      p: $u
      o: [$0, "^ISNI *", (isni)]
      "3": $0
      "4": $4
      "5": $5
      "9": $9
  "711 712": {<<: *body, to: {"1?": "7112_", "?1": "7101_", "??": "7102_"}}
  "720": &family {to: "1003_", subfields: &familial {a: $a, c: " ({})", f: ", $d", "3": $0, "4": $4, "5": $5, "9": $9}}
  "721 722": {<<: *family, to: "7003_"}
  "730": {to: "720__", same: a4}

  # A subject's second indicator comes from its $2.
  "606":
    to: "650_4"
    each: a
    subfields: &subject {a: $a, j: $v, x: $x, "y": $z, z: $y, "2": $2, "3": $0, "9": $9}
  "600": {to: {"?0": "60004", "??": "60014"}, order: abdgcf, subfields: {<<: [*personal, *subject], t: ". $t"}}
  "601": {to: {"1?": "61124", "?1": "61014", "??": "61024"}, order: dfe, brackets: ndc, subfields: {<<: [*corporate, *subject], t: ". $t"}}
  "602": {to: "60034", subfields: {<<: [*familial, *subject], t: ". $t"}}
  "604": {to: "60014", subfields: {<<: *subject, t: ". $t"}}
  "605": {to: "63004", subfields: {<<: [*work, *subject]}}
  "607": {to: "651_4", each: a, subfields: *subject}
  "608": {to: "655_4", each: a, subfields: *subject}
  "610": {to: "653__", same: a}
  "615 616": {to: "650_4", each: a, subfields: *subject}
  "617": {to: "662__", same: abcd2}
  "620": {to: {"_?": "752__", "0?": "752__"}, same: abcd}
  "660": {to: "043__", same: a}
  "675": {to: "080__", same: a, each: a}
  "676": {to: "08204", same: a, subfields: {v: $2}}
  "680": {to: "050_4", same: ab}
  "686": {to: "084__", same: a2}

  "852": {to: "852__", same: abx, subfields: {g: $k, j: $h, l: $m, m: $p, t: $t, "y": $z}}
  "856": {to: {"?0": "856*0", "?1": "856*2", "?2": "856*2", "??": "856*_"}, same: qsuxz, subfields: {"2": $y}}

# A 46X is named for the level of the record that it points to, so whether that is a whole or a part depends on the
# record's own level. By leader/07 and 08, where ? is any, the first that fits gives the row that is used instead.
levels:
  "462": {"a?": "462", "?1": "464", "s2": "488", "c2": "488", "s?": "464", "c?": "464"}
  "463": {"a?": "463", "?1": "464", "s?": "464", "c?": "464", "?2": "488"}

# A 604 is read by the row for the kind of name that it holds.
nameTitles: {"70": "600", "71": "601", "72": "602"}

# A 4XX or 604 may hold whole fields, each after a $1. These are the subfields that theirs stand for.
embedded:
  "001": {"": "0"}
  "010": {a: "y"}
  "011": {a: x}
  "200 225 500 530": {a: t, e: o, h: h, i: i, v: v, j: j, x: x, "y": "y", z: z, "2": "2"}
  "205": {a: e}
  "700 710 720": {a: a, b: a}
