# yaml-language-server: $schema=schema.json
# How each library system's export is known, by the name of its profile. `init` chooses by these, and `convert` warns
# when a record has `items` or a `hidden` mark that the profile does not read.
#   items   by tag, regular expressions for subfields that one of its item fields has, all of them
#   hidden  its mark on a suppressed bib, holdings or link
#   hiddenItem  by subfield, its marks on a suppressed item, any of them
#   signs   what any of its bibs has
systems:
  alma:
    name: Alma
    items:
      ITM: {a: '23\d+'}
      H52: {"8": '22\d+'}
      AVA: {"0": '99\d+', b: .+}
      AVE: {"8": '53\d+'}
    hidden: {all: ['001 matches ^99\d{7,17}$', [MNGe is true, 950a is true, HOLg is true, 952e is true]]}
    signs: ['001 matches ^99\d{5,13}\d{3}[1-9]$', '8528 matches ^22\d{10,}$']
  folio:
    name: FOLIO
    items:
      "952": [{d: '.*[^\d\W].*', c: .+, "9": "", o: "", p: "", y: "", "0": ""}]
    hidden: [999|ff|t is 1, all: [999|ff|is exists, 856t is 1]]
    hiddenItem: {t: "1"}
    signs: 999|ff|is exists
  sierra:
    name: Sierra
    items:
      "945": [{y: '\.?i?\d+x?', l: .+}, {i: .+, l: .+, s: ., t: '\d+'}, {o: n, l: .+}]
      "949": {y: '\.i\d+x?', l: .+}
    hidden:
      all:
        - '907ay matches ^\.?b\d'
        - [998f is n, 907c is n, all: [998e is n, not: 998f matches ^.$]]
    hiddenItem: {o: n}
    signs: {all: ['907ay matches ^\.b\d', [998 exists, 907bc exists]]}
  koha:
    name: Koha
    items:
      "952": [{"9": '\d+', a: .+}, {a: '.{1,10}', b: '.{1,10}', y: .+}, {a: '.{1,10}', o: .+}]
    hidden: {all: [942n is 1|yes|true, "999c[no a] exists"]}
    signs: {all: ["999c[no a] exists", "999d[no a] exists"]}
  koha-unimarc:
    name: Koha (UNIMARC)
    items:
      "995": [{b: .+, f: .+}, {b: .+, k: .+}, {b: .+, "9": '\d+'}]
    hidden: {all: [955n is 1|yes|true, 995b exists]}
  symphony:
    name: Symphony
    items:
      "999": [{a: .+, i: .+, l: .+}, {a: .+, i: .+, m: .+}]
      "949": {a: .+, i: .+, l: .+, m: .+, w: .+}
    hiddenItem: {k: SHADOW, l: SHADOW}
    signs: 003 is SIRSI
  aleph:
    name: Aleph
    items:
      Z30: {"1": .+}
    hidden: [STAa is SUPPRESSED | DELETED, DELa is Y]
    signs: {all: [CATl exists, not: 974u exists]}
  evergreen:
    name: Evergreen
    items:
      "852": [{x: 'hidden|visible|(un)?holdable|(non)?circulating|nonreference', p: .+}]
    hiddenItem: {x: hidden}
    signs: 901t is biblio
  hathitrust:
    name: HathiTrust
    items:
      "974": {u: '\w+\..+', r: .+}
    hiddenItem: {r: supp|nobody}
    signs: 003 is MiAaHDL
