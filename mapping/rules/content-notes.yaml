# yaml-language-server: $schema=../schema.json
# Notes on the content record: the text, image or collection.
- name: AttributionStatement
  fieldSpec: 245c
  trimPunctuation: true
  statement: [attribution_statement, transcribed]
  displayName: Attribution
  examples:
    - marc: ["245 10 $6880-01$aUmi /$cAoki Ken cho.", "880 10 $6245-01$a海 /$c青木健著."]
      gives: ["Aoki Ken cho", "青木健著"]

- name: EditionStatement
  fieldSpec: 2503ab
  statement: edition_statement
  examples:
    - marc: "250 __ $a2nd ed. /$brevised by Tom Reed."
      gives: "2nd ed. / revised by Tom Reed."

- name: CartographicStatement
  fieldSpec: 255abcdefg
  statement: cartography_note
  displayName: Cartographic Mathematical Data
  examples:
    - marc: "255 __ $aScale 1:50,000 ;$bMercator proj."
      gives: "Scale 1:50,000 ; Mercator proj."

- name: ProductionStatement
  fieldSpec: [2603abcefg, 2643abc]
  text: imprint
  statement: production_statement
  examples:
    - marc: "260 __ $3v. 1$aLeeds :$bAire Press,$c1986."
      gives: "v. 1: Leeds : Aire Press, 1986."

- name: ExtentStatement
  fieldSpec: 3003af
  trimPunctuation: true
  text: measure
  statement: dimension_statement
  displayName: Extent
  examples:
    - marc: "300 __ $3Copy 1:$a12$fboxes :$bill. ;$c30 cm"
      gives: "Copy 1: 12 boxes"
    - marc: "300 __ $av. :$bill."
      gives: v.

- name: DimensionStatement
  fieldSpec: 3003c
  trimPunctuation: true
  text: measure
  statement: dimension_statement
  displayName: Dimensions
  examples:
    - marc: "300 __ $a90 p. ;$c24 cm +$e1 map"
      gives: "24 cm"

- name: ArrangementNote
  fieldSpec: 3513abc
  statement: arrangement_note
  displayName: Organization and Arrangement of Materials
  examples:
    - marc: "351 __ $aIn two series;$barranged by date."
      gives: "In two series; arranged by date."

- name: MediumOfPerformance
  fieldSpec: 382abdenprstv
  text: performers
  statement: material_statement
  displayName: Medium of Performance Note
  examples:
    - marc: "382 01 $aviolin$n2$aharp$n1$s3$2lcmpt"
      gives: "Number of violin performers: 2. Number of harp performers: 1. Total number of performers: 3."

- name: Note
  fieldSpec: 5003a
  statement: note
  displayName: Note
  examples:
    - marc: "500 __ $aIncludes index."
      gives: "Includes index."

- name: BibliographyStatement
  fieldSpec: 504a
  statement: bibliography_statement
  displayName: Bibliography, Etc. Note
  examples:
    - marc: "504 __ $aBibliography: p. 80-85."
      gives: "Bibliography: p. 80-85."

- name: TableOfContents
  fieldSpec: 505agrtu
  text: contents
  with: {joinWith: " -- "}
  statement: table_of_contents
  displayName: Table of Contents Note
  examples:
    - marc: ["505 00 $tEbb /$rAda Marsh --$tFlood --", "505 80 $a(Cont.) Slack water."]
      gives: "Ebb / Ada Marsh -- Flood -- Slack water."

- name: Citation
  fieldSpec: 5103abcx
  function: citation
  term: citation
  displayName: Citation/References Note
  examples:
    - marc: "510 4_ $aHarbour imprints,$c112$uhttp://www.wikidata.org/entity/Q1"
      gives: ["Harbour imprints, 112", "Harbour imprints", "http://www.wikidata.org/entity/Q1"]
      makes:
        referred_to_by:
          - type: LinguisticObject
            content: 'Harbour imprints, 112'
            classified_as: [{term: citation}]
            identified_by: [{type: Name, content: Citation/References Note, classified_as: [{term: display_title}]}]
        attributed_by:
          - type: AttributeAssignment
            _label: cited in
            assigned: [{entity: {type: LinguisticObject, name: Harbour imprints}}]

- name: DigitalFileNote
  fieldSpec: 516a
  statement: digital_file_note
  displayName: Type of Computer File or Data Note
  examples:
    - marc: "516 __ $aNumeric data."
      gives: "Numeric data."

- name: Abstract
  fieldSpec: 5203abcu
  statement: abstract
  displayName: Summary, Etc.
  examples:
    - marc: "520 __ $aA walk along the coast."
      gives: "A walk along the coast."

- name: PreferredCitation
  fieldSpec: 5243a
  statement: citation
  displayName: Preferred Citation of Described Materials Note
  examples:
    - marc: "524 __ $aMarsh papers, Harbour Library."
      gives: "Marsh papers, Harbour Library."

- name: TermsOfUse
  fieldSpec: 5403abcdfgqu
  statement: rights_statement
  displayName: Terms Governing Use and Reproduction
  examples:
    - marc: "540 __ $aMay be copied for private study."
      gives: "May be copied for private study."

- name: BiographyStatement
  fieldSpec: 545abu
  statement: biography_statement
  displayName: Biographical or Historical Data
  examples:
    - marc: "545 __ $aSurveyor of harbours."
      gives: "Surveyor of harbours."

- name: LanguageStatement
  fieldSpec: 5463ab
  function: language_statement
  term: language_statement
  displayName: Language Note
  examples:
    - marc: "546 __ $aSyriac;$bHebrew alphabet."
      gives: "Syriac; Hebrew alphabet."
      makes:
        referred_to_by:
          - type: LinguisticObject
            content: Syriac; Hebrew alphabet.
            classified_as: [{term: language_statement}]
            identified_by: [{type: Name, content: Language Note, classified_as: [{term: display_title}]}]

- name: IndexingStatement
  fieldSpec: 5553abcdu
  statement: indexes_note
  displayName: Cumulative Index/Finding Aids Note
  examples:
    - marc: "555 __ $aFinding aid in the reading room."
      gives: "Finding aid in the reading room."
