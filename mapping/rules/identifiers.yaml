# yaml-language-server: $schema=../schema.json
- name: VoyagerBibId
  fieldSpec: "001"
  function: system_number
  term: system_number
  examples:
    - marc: "001 b1024"
      gives: b1024
      makes: {identified_by: [{type: Identifier, content: b1024, classified_as: [{term: system_number}]}]}

- name: Lccn
  fieldSpec: 010a
  identifier: lccn
  assignedBy: Library of Congress
  examples:
    - marc: "010 __ $a   66010930 "
      gives: ["66010930", Library of Congress]

- name: Isbn
  fieldSpec: 020aq
  text: qualified_number
  identifier: isbn
  examples:
    - marc: "020 __ $a9780306406157$qpaperback$z0306406150"
      gives: 9780306406157 (paperback)
    - marc: "020 __ $a0306406152$q(hardback ;$qalk. paper) :$c£20"
      gives: 0306406152 (hardback ; alk. paper)
    - marc: "020 __ $z0306406150$qpaperback"
      gives: []

- name: Issn
  fieldSpec: 022a
  text: qualified_number
  identifier: issn
  examples:
    - marc: "022 0_ $a0378-5955$y0378-5956"
      gives: 0378-5955

- name: StandardNumber
  fieldSpec: 024aq
  text: standard_number
  identifier: standard_number
  examples:
    - marc: "024 3_ $a9780000000002"
      gives: "9780000000002"

- name: PublisherOrDistributorNumber
  fieldSpec: 028abq
  text: qualified_number
  identifier: publisher_number
  examples:
    - marc: "028 02 $aHR 204$bHarbour Records$qdisc 1"
      gives: HR 204 (Harbour Records) (disc 1)

- name: OclcNumber
  fieldSpec: 035a
  text: oclc_number
  identifier: owner_assigned_number
  assignedBy: OCLC
  examples:
    - marc: "035 __ $a(OCoLC)ocm00012345$z(OCoLC)999"
      gives: [(OCoLC)ocm00012345, OCLC]
    - marc: "035 __ $a(OCoLC)12345"
      gives: (OCoLC)12345
    - marc: "035 __ $a(Sirsi) a12345"
      gives: []

- name: LanguageEntities
  fieldSpec: ["008[35-37]", 041ad]
  function: language
  examples:
    - marc: "041 0_ $alateng"
      gives: [Latin, English]
      makes: {language: [{entity: {type: Language, name: Latin}}, {entity: {type: Language, name: English}}]}
    - marc: "041 1_ $hrus"
      gives: []
    - marc: ["LDR 00000nkm a2200000 a 4500", "041 0_ $afre"]
      gives: French
      makes:
        attributed_by:
          - {type: AttributeAssignment, _label: language, assigned: [{entity: {type: Language, name: French}}]}

- name: LcCallNumber   # of the edition; a copy may stand elsewhere
  fieldSpec: ["050ab[has b]", "090ab[has b]"]
  function: class_and_item
  term: lc_classification
  examples:
    - marc: "050 00 $aGC301$b.M37 1999$aQE1"
      gives: GC301 .M37 1999
      makes: {identified_by: [{type: Identifier, content: GC301 .M37 1999, classified_as: [{term: lc_classification}]}]}

- name: ClassificationNumbers
  fieldSpec: [050a, 090a]
  function: classification
  term: lc_classification
  with:
    asWritten: true
    pattern: >-   # the letters of a real subclass, then a number
      (?x) (?: a[cegimnpsyz]? | b[cdfhjlmpqrstvx]? | c[bcdejnrst]? | daw | djk | d[a-hjklp-ux]? | [ef] | fc | g[abcefnrtv]?
      | h[a-gjmnqstvx]? | j[acfjklnqsvxz]? | k[a-z]{0,2} | l[a-hjt]? | m[lt]? | n[a-ekx]? | p[a-hj-nq-tz]? | q[a-ehklmpr]?
      | r[a-gj-mstvxz]? | s[bdfhk]? | t[ac-hj-lnpr-tx]? | u[a-h]? | v[a-gkm]? | za? ) [ ]? [1-9][0-9]{0,3} (?![0-9])
  examples:
    - marc: "050 00 $aGC301$b.M37 1999"
      gives: GC301
      makes: {classified_as: [{entity: {type: Type, name: GC301}}]}
    - marc: ["050 00 $aIN PROCESS", "090 __ $aMay 8", "090 __ $aS-144", "090 __ $aDVD 12", "090 __ $aCD 12047"]
      gives: []

- name: DeweyNumbers
  fieldSpec: 082a
  function: classification
  term: dewey_classification
  with: {pattern: "[0-9]{3}"}
  examples:
    - marc: "082 04 $a551.46/4$223"
      gives: "551.464"
      makes: {classified_as: [{entity: {type: Type, name: '551.464'}}]}
