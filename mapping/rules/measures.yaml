# yaml-language-server: $schema=../schema.json
# What a copy measures and is made of, as data. The notes with the record's words stay.
fallbackRules:
  - name: Size
    fieldSpec: 300c[no 3]
    target: physical
    scriptInclusion: NONE
    when:
      not:
        - &of_a_reproduction   # whose description is that of the original
          - 533 exists
          - mfhd843 exists
          - all:
              - - 007[0] is h
                - mfhd007[0] is h
                - 338ab matches ^micro(?!scope)|^h.$
                - 245h matches micro|electronic
                - 300a contains online
                - all: [&pictorial "ldr[6] is e | f | g | k | o | r", "008[29] is a | b | c | o | s"]
                - all: [{not: *pictorial}, "008[23] is a | b | c | o | s"]
              - not: 300a matches ^\W*\d+ microfiche
        - &not_by_height   # a diameter, a gauge or a container
          - ldr[6] is i | j | m | p
          - all: ["ldr[6] is g", not: 300a matches slide|transparenc]
          - 300a matches dis[ck]s?\b|\b(cd|dvd)|cassette|cartridge|\breel|\broll|scroll|film|globe|\bbox|\bcase\b|carton|container|linear|cubic
          - 300c matches ^((8|16|35|70) ?mm|(4 3/4|3 1/2|5 1/4) ?in)
          - all: ["ldr[6] is o | r", not: "300c matches [x×]"]
    parse: size
    lookUp: {units: $(unit)}
    make: &sides
      dimension:
        - {type: Dimension, classified_as: [term: height], value: $(height), unit: {term: $(units.term)}}
        - {type: Dimension, classified_as: [term: width], value: $(width), unit: {term: $(units.term)}}
        - {type: Dimension, classified_as: [term: depth], value: $(depth), unit: {term: $(units.term)}}
    examples:
      - marc: "300 __ $a90 p. ;$c24 cm. +$e1 map (60 x 80 cm)"
        makes:
          dimension: [{type: Dimension, classified_as: [term: height], value: 24, unit: {term: centimeters}}]
      - marc: "300 __ $a1 print ;$cimage 9 x 12 in., on sheet 11 1/2 x 14 in."
        makes:
          dimension:
            - {type: Dimension, classified_as: [term: height], value: 11.5, unit: {term: inches}}
            - {type: Dimension, classified_as: [term: width], value: 14, unit: {term: inches}}
      - {marc: "300 __ $a9 v. ;$c24-28 cm.", makes: {}}
      - {marc: "300 __ $a1 CD-ROM ;$c12 cm.", makes: {}}
      - {marc: "300 __ $a1 globe ;$c30 cm", makes: {}}
      - {marc: "300 __ $a90 p. +$e1 atlas ;$c40 cm", makes: {}}
      - {marc: ["300 __ $a1 score ;$c20 cm", "300 __ $a4 parts ;$c31 cm"], makes: {}}
      - {marc: ["300 __ $a90 p. ;$c24 cm.", "533 __ $aMicrofilm."], makes: {}}

  - name: SizeOfMedium
    fieldSpec: 340b[no 3]
    target: physical
    scriptInclusion: NONE
    when: {not: [300c exists, *of_a_reproduction, *not_by_height]}
    parse: size
    match: {width: .}   # one figure alone is most often a disc's
    lookUp: {units: $(unit)}
    make: *sides
    examples:
      - marc: "340 __ $amarble$b40 x 25,5 x 20 cm."
        makes:
          dimension:
            - {type: Dimension, classified_as: [term: height], value: 40, unit: {term: centimeters}}
            - {type: Dimension, classified_as: [term: width], value: 25.5, unit: {term: centimeters}}
            - {type: Dimension, classified_as: [term: depth], value: 20, unit: {term: centimeters}}
      - {marc: "340 __ $avinyl$b12 in.", makes: {}}

  - name: PageCount
    fieldSpec: 300a[no 3]
    scriptInclusion: NONE
    when: {not: ["ldr[6] is g | i | j | o | p | r", "ldr[7] is c | s"]}
    parse: unanimous
    match:   # one sequence, which may follow preliminaries in roman figures
      a: >-
        (?x) ^ (1[ ][a-z. ]+\()? (\[?[ivxl]+\]?,[ ]?)? \[?(?P<pages>[1-9]\d{0,4})\]?[ ]?
        (unnumbered[ ])? (pp?|pages?|s|seiten|páginas|pagine|sider|sidor|sivua|頁|页) \.? (?(1)\)) [ .,:;+]* $
    make:
      dimension:
        - {type: Dimension, classified_as: [term: count], value: $(pages), unit: {term: pages}}
    examples:
      - marc: "300 __ $axii, 345 p. :$bill."
        makes:
          dimension: [{type: Dimension, classified_as: [term: count], value: 345, unit: {term: pages}}]
      - marc: "300 __ $a1 online resource (12 unnumbered pages)"
        makes:
          dimension: [{type: Dimension, classified_as: [term: count], value: 12, unit: {term: pages}}]
      - {marc: "300 __ $a120, 48 p.", makes: {}}
      - {marc: "300 __ $ap. 12-48", makes: {}}
      - {marc: "300 __ $a90 leaves", makes: {}}

  - name: Material
    fieldSpec: 340ace[no 3]
    target: physical
    when: {not: [*of_a_reproduction]}
    each: ace
    split: '[;,]| on | and | with '
    lookUp: {materials: $ace}
    make:
      made_of:
        - {id: $(materials.iri), type: Material, _label: $(materials.label)}
    examples:
      - marc: "340 __ $aPen and ink on paper."
        makes:
          made_of:
            - {id: "http://vocab.getty.edu/aat/300015012", type: Material, _label: ink}
            - {id: "http://vocab.getty.edu/aat/300014109", type: Material, _label: paper}
      - {marc: "340 __ $3Case$awood", makes: {}}

  # A carrier's type from codes, where no 338 gives it. A 007 may also be that of a microform which a note only mentions.
  - name: CarrierTypeFrom007
    fieldSpec: 007[0-1]
    when:
      all:
        - 007[0] is h | f
        - not: 338ab exists
        - - not: [530 exists, 776 exists]
          - &by_008
            - all: [*pictorial, "008[29] is a | b | c | f"]
            - all: [{not: *pictorial}, "008[23] is a | b | c | f"]
    function: coded_carrier_type
    with:
      words:
        ha: aperture card
        hb: microfilm cartridge
        hc: microfilm cassette
        hd: microfilm reel
        he: microfiche
        hf: microfiche cassette
        hg: microopaque
        hh: microfilm slip
        hj: microfilm roll
        fb: braille
    examples:
      - marc: 007 he_bmb024baca
        makes: {classified_as: [term: books, entity: {type: Type, name: microfiche}]}
      - {marc: ["007 hd_afa014baca", "530 __ $aAlso on microfilm."], makes: {}}

  - name: CarrierTypeFrom008
    fieldSpec: 008[23]
    when:
      all: [*by_008, not: [*pictorial, &typed [338ab matches micro|braille|^h.$, "007 matches ^(h[a-hj]|fb)"]]]
    function: coded_carrier_type
    with: &forms {words: {a: microfilm, b: microfiche, c: microopaque, f: braille}}
    examples:
      - marc: 008 900101s1990____xx______f___________eng_d
        makes: {classified_as: [term: books, entity: {type: Type, name: braille}]}

  - name: CarrierTypeFrom008OfPictures
    fieldSpec: 008[29]
    when: {all: [*by_008, *pictorial, not: *typed]}
    function: coded_carrier_type
    with: *forms
    examples:
      - marc: ["LDR 00000nem a2200000 a 4500", 008 900101s1990____xx____________a_____eng_d]
        makes: {classified_as: [term: maps, entity: {type: Type, name: microfilm}]}
