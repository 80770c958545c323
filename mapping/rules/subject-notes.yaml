# yaml-language-server: $schema=../schema.json
# Notes on what the content is, whom it is for and what it covers.
fallbackRules:
  - name: ThesisNote
    fieldSpec: 502abcdgo
    text: with_semicolons
    statement: note
    displayName: Thesis
    examples:
      - marc: "502 __ $bPhD$cUniversity of Leeds$d1990"
        gives: "PhD; University of Leeds; 1990"

  - name: ReportTypeAndPeriod
    fieldSpec: 513ab
    statement: note
    displayName: Type of Report and Period Covered
    examples:
      - marc: "513 __ $aFinal report;$b1998-1999."
        gives: "Final report; 1998-1999."

  - name: TargetAudience
    fieldSpec: [5213ab, 3853am]
    statement: note
    displayName: Audience
    examples:
      - marc: "521 __ $aAges 8-12."
        gives: "Ages 8-12."

  - name: StudyProgram
    fieldSpec: 526abcdiz
    text: with_semicolons
    statement: note
    displayName: Study Program
    examples:
      - marc: "526 0_ $aHarbour Readers$b4.0"
        gives: "Harbour Readers; 4.0"

  - name: GeographicCoverage
    fieldSpec: 522a
    statement: note
    displayName: Geographic Coverage
    examples:
      - marc: "522 __ $aThe east coast."
        gives: "The east coast."

  - name: AwardsNote
    fieldSpec: 5863a
    statement: note
    displayName: Awards
    examples:
      - marc: "586 __ $aHarbour Prize, 1999."
        gives: "Harbour Prize, 1999."

  - name: PublicationsAbout
    fieldSpec: 5813az
    statement: bibliography_statement
    displayName: Publications About Described Materials
    examples:
      - marc: "581 __ $aReed, Tom. The Marsh papers."
        gives: "Reed, Tom. The Marsh papers."

  - name: DocumentationNote
    fieldSpec: 556az
    statement: note
    displayName: Documentation
    examples:
      - marc: "556 __ $aHas a user's guide."
        gives: "Has a user's guide."

  - name: DataDescription
    fieldSpec: [514abcdefghijkmuz, 552abcdefghijklmnopuz, 5653abcde, 567ab]
    text: with_semicolons
    statement: note
    displayName: Data and Methodology
    examples:
      - marc: "567 __ $aA random sample of 200 ports."
        gives: "A random sample of 200 ports."

  - name: GeospatialReference
    fieldSpec: [342abcdefghijklmnopqrstuvw, 343abcdefghi, 352abcdefgiq]
    text: with_semicolons
    statement: cartography_note
    displayName: Geospatial Reference Data
    examples:
      - marc: "342 01 $aPolyconic$g0.9996"
        gives: "Polyconic; 0.9996"

  - name: GraphicScale
    fieldSpec: 507ab
    statement: note
    displayName: Scale
    examples:
      - marc: "507 __ $aScale 1:20."
        gives: "Scale 1:20."

  - name: MusicalPresentation
    fieldSpec: [254a, 3483ac]
    text: with_semicolons
    statement: note
    displayName: Musical Presentation
    examples:
      - marc: "254 __ $aMiniature score."
        gives: "Miniature score."

  - name: MusicalNumberAndKey
    fieldSpec: [3833abcde, 3843a]
    text: with_semicolons
    statement: note
    displayName: Number or Key of the Work
    examples:
      - marc: "383 __ $ano. 2$bop. 9"
        gives: "no. 2; op. 9"

  - name: MusicalIncipit
    fieldSpec: 031abcdempqrt
    text: with_semicolons
    statement: note
    displayName: Incipit
    examples:
      - marc: "031 __ $dAria$tO tide"
        gives: "Aria; O tide"

  - name: WorkCharacteristics
    fieldSpec: [3813av, 3873abcdefghijklm]
    text: with_semicolons
    statement: note
    displayName: Characteristics
    examples:
      - marc: "381 __ $aDirector's cut"
        gives: "Director's cut"

  - name: AssociatedLanguage
    fieldSpec: 3773al
    text: with_semicolons
    statement: note
    displayName: Associated Language
    examples:
      - marc: "377 __ $lBasque"
        gives: "Basque"

  - name: AssociatedPlaceNote
    fieldSpec: 3703cfgist
    text: with_semicolons
    statement: note
    displayName: Associated Place
    examples:
      - marc: "370 __ $gLeeds (England)"
        gives: "Leeds (England)"

  - name: AccessibilityNote
    fieldSpec: [3413abcde, 5323a]
    text: with_semicolons
    statement: note
    displayName: Accessibility
    examples:
      - marc: "532 1_ $aHas captions."
        gives: "Has captions."

  - name: SupplementaryContent
    fieldSpec: 3533a
    text: with_semicolons
    statement: note
    displayName: Supplementary Content
    examples:
      - marc: "353 __ $aindex"
        gives: "index"

  - name: NamedIndexTerms   # and keywords of no stated kind, which may be a form, an author or a word of the title
    fieldSpec: ["653|*_|a", "653|*1|a", "653|*2|a", "653|*3|a", "653|*4|a", "653|*5|a"]
    text: with_semicolons
    statement: note
    displayName: Index Terms
    examples:
      - marc: "653 _5 $aWhitby$aYork"
        gives: "Whitby; York"
      - marc: "653 __ $aseaweed farming$atextbook"
        gives: "seaweed farming; textbook"

  - name: FacetedTerms
    fieldSpec: [6543abvyz, 658abcd, 754acx]
    text: with_dashes
    statement: note
    displayName: Index Terms
    examples:
      - marc: "654 __ $aharbours$zEngland$2aat"
        gives: "harbours -- England"

  - name: OccupationOrFunction
    fieldSpec: [6563akvxyz, 6573avxyz]
    text: with_dashes
    statement: note
    displayName: Occupation or Function
    examples:
      - marc: "656 _7 $aSurveyors$zEngland$2lcsh"
        gives: "Surveyors -- England"

  - name: UncontrolledTerms
    fieldSpec: ["653|*0|a", 688a]
    trimPunctuation: true
    text: each_subfield
    function: index_term
    examples:
      - marc: "653 _0 $aseaweed farming$akelp."
        gives: [seaweed farming, kelp]
        makes: {about: [{entity: {type: Type, name: seaweed farming}}, {entity: {type: Type, name: kelp}}]}

  - name: FormOfWork
    fieldSpec: [380a, "653|*6|a"]
    trimPunctuation: true
    text: each_subfield
    function: index_term
    with: {property: classified_as}
    examples:
      - marc: "380 __ $aPlay$2lcgft"
        gives: Play
        makes: {classified_as: [{entity: {type: Type, name: Play}}]}

  - name: ContentType
    fieldSpec: 336ab
    function: rda_type
    examples:
      - marc: "336 __ $aTexte$btxt$2rdacontent/fre"
        gives: [text, "http://id.loc.gov/vocabulary/contentTypes/txt"]
        makes: {classified_as: [{entity: {type: Type, name: text}}]}

  - name: RelatedLanguages
    fieldSpec: 041befghijkmnpqrt
    function: related_language
    with:
      relationships:
        b: language of summary
        e: language of libretto
        f: language of table of contents
        g: language of accompanying material
        h: language of original
        i: language of intertitles
        j: language of subtitles
        k: language of intermediate translation
        m: original language of accompanying material
        n: original language of libretto
        p: language of captions
        q: language of accessible audio
        r: accessible visual language
        t: language of transcripts
    examples:
      - marc: "041 1_ $aeng$hrus"
        gives: [language of original, Russian]
        makes:
          attributed_by:
            - type: AttributeAssignment
              _label: language of original
              assigned: [{entity: {type: Language, name: Russian}}]
