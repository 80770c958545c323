# yaml-language-server: $schema=../schema.json
# Further titles, numbers and classes.
fallbackRules:
  - name: TranslatedTitle
    fieldSpec: 242abnp
    trimPunctuation: true
    title: translated_title
    examples:
      - marc: "242 10 $aThe sea road"
        gives: "The sea road"

  - name: CollectiveTitle
    fieldSpec: 243adfgklmnoprs
    trimPunctuation: true
    title: alternative_title
    examples:
      - marc: "243 10 $aWorks.$f1990"
        gives: "Works. 1990"

  - name: NationalBibliographyNumber
    fieldSpec: 015aq
    text: qualified_number
    trimPunctuation: true
    identifier: national_bibliography_number
    examples:
      - marc: "015 __ $aGB99-12345$2bnb"
        gives: "GB99-12345"

  - name: CopyrightNumber
    fieldSpec: 017ab
    text: qualified_number
    trimPunctuation: true
    identifier: copyright_number
    examples:
      - marc: "017 __ $aM 1234-1999$bMadrid"
        gives: "M 1234-1999 (Madrid)"

  - name: LinkingIssn
    fieldSpec: [022l, "023|0*|a"]
    trimPunctuation: true
    identifier: linking_issn
    examples:
      - marc: "022 __ $l0378-5955"
        gives: "0378-5955"

  - name: Fingerprint
    fieldSpec: 026abcde
    trimPunctuation: true
    identifier: fingerprint
    examples:
      - marc: "026 __ $eson, edea ortu (3) 1700"
        gives: "son, edea ortu (3) 1700"

  - name: ReportNumber
    fieldSpec: [027aq, 088a]
    text: qualified_number
    trimPunctuation: true
    identifier: report_number
    examples:
      - marc: "088 __ $aHT-99-204"
        gives: "HT-99-204"

  - name: Coden
    fieldSpec: 030a
    trimPunctuation: true
    identifier: coden
    examples:
      - marc: "030 __ $aHANEAB"
        gives: "HANEAB"

  - name: StudyNumber
    fieldSpec: 036ab
    text: qualified_number
    trimPunctuation: true
    identifier: study_number
    examples:
      - marc: "036 __ $aS 204$bHarbour Trust"
        gives: "S 204 (Harbour Trust)"

  - name: PatentInformation
    fieldSpec: 013abcdef
    text: with_semicolons
    statement: note
    displayName: Patent
    examples:
      - marc: "013 __ $a67-SC41534$bxxu"
        gives: "67-SC41534; xxu"

  - name: GpoItemNumber
    fieldSpec: 074a
    statement: note
    displayName: GPO Item Number
    examples:
      - marc: "074 __ $a0455-B-02 (online)"
        gives: "0455-B-02 (online)"

  - name: SudocsNumber
    fieldSpec: "086|0*|a"
    trimPunctuation: false   # a closing colon or slash is part of the stem
    identifier: sudocs_number
    examples:
      - marc: "086 0_ $aA 1.77:204"
        gives: "A 1.77:204"

  - name: GovernmentDocumentNumber
    fieldSpec: ["086|1*|a", "086|_*|a"]
    trimPunctuation: true
    identifier: government_number
    examples:
      - marc: "086 1_ $aCS13-211"
        gives: "CS13-211"

  - name: NlmClasses
    fieldSpec: [060a, 096a]
    function: classification
    term: nlm_classification
    with: {pattern: "[a-z]{1,3} ?[1-9][0-9]{0,3}(?![0-9])", asWritten: true}
    examples:
      - marc: "060 00 $aQS 517$bM437a 1971"
        gives: "QS 517"
        makes: {classified_as: [{entity: {type: Type, name: QS 517}}]}

  - name: NalClasses
    fieldSpec: 070a
    function: notation
    term: nal_classification
    examples:
      - marc: "070 0_ $aaSB608.W5"
        gives: "aSB608.W5"
        makes: {classified_as: [{entity: {type: Type, name: aSB608.W5}}]}

  - name: CanadianClasses
    fieldSpec: ["055|*0|a", "055|*1|a", "055|*2|a", "055|*3|a", "055|*4|a", "055|*5|a"]
    function: classification
    term: lc_classification
    with: {pattern: "[a-z]{1,3} ?[1-9][0-9]{0,3}(?![0-9])", asWritten: true}
    examples:
      - marc: "055 00 $aQL105$bL96 2009"
        gives: "QL105"
        makes: {classified_as: [{entity: {type: Type, name: QL105}}]}

  - name: FurtherDeweyNumbers
    fieldSpec: ["083a[no z]", 092a]
    function: classification
    term: dewey_classification
    with: {pattern: "[0-9]{3}", asWritten: true}
    examples:
      - marc: "092 __ $a551.46$bMAR"
        gives: "551.46"
        makes: {classified_as: [{entity: {type: Type, name: '551.46'}}]}

  - name: UdcNumbers
    fieldSpec: 080a
    function: notation
    term: udc_classification
    examples:
      - marc: "080 __ $a821.111-3"
        gives: "821.111-3"
        makes: {classified_as: [{entity: {type: Type, name: 821.111-3}}]}

  - name: OtherClasses
    fieldSpec: ["084a[has 2]", "072a[has 2]"]
    function: notation
    term: other_classification
    examples:
      - marc: "084 __ $aQI 520$2rvk"
        gives: "QI 520 (rvk)"
        makes: {classified_as: [{entity: {type: Type, name: QI 520 (rvk)}}]}

  - name: UnsourcedClasses
    fieldSpec: ["084a[no 2]", "072ax[no 2]"]
    text: with_semicolons
    statement: note
    displayName: Classification
    examples:
      - marc: "084 __ $aK 12$aK 40"
        gives: "K 12; K 40"

  - name: CancelledIsbn
    fieldSpec: 020z
    trimPunctuation: true
    text: each_subfield
    statement: note
    displayName: Cancelled or Invalid ISBN
    examples:
      - marc: "020 __ $a9780306406157$z0306406150"
        gives: "0306406150"

  - name: CancelledIssn
    fieldSpec: 022yz
    trimPunctuation: true
    text: each_subfield
    statement: note
    displayName: Cancelled or Invalid ISSN
    examples:
      - marc: "022 0_ $a0378-5955$y0378-5956"
        gives: 0378-5956
