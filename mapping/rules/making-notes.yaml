# yaml-language-server: $schema=../schema.json
# Notes on how the content came to be, and on its other versions.
fallbackRules:
  - name: CreditsNote
    fieldSpec: 5083a
    statement: note
    displayName: Credits
    examples:
      - marc: "508 __ $aCamera, Tom Reed."
        gives: "Camera, Tom Reed."

  - name: PerformerNote
    fieldSpec: 5113a
    statement: note
    displayName: Participants or Performers
    examples:
      - marc: "511 0_ $aRead by Ada Marsh."
        gives: "Read by Ada Marsh."

  - name: EventNote
    fieldSpec: 5183adop
    statement: note
    displayName: Date and Place of an Event
    examples:
      - marc: "518 __ $aRecorded in Leeds, 1971."
        gives: "Recorded in Leeds, 1971."

  - name: FundingNote
    fieldSpec: 536abcdefgh
    text: with_semicolons
    statement: note
    displayName: Funding
    examples:
      - marc: "536 __ $aHarbour Trust$bHT-204"
        gives: "Harbour Trust; HT-204"

  - name: CreatorCharacteristics
    fieldSpec: 3863aim
    text: with_semicolons
    statement: note
    displayName: Creator Characteristics
    examples:
      - marc: "386 __ $aSurveyors$2lcdgt"
        gives: "Surveyors"

  - name: PeriodOfCreation
    fieldSpec: 3883a
    text: with_semicolons
    statement: note
    displayName: Time Period of Creation
    examples:
      - marc: "388 1_ $aNineteenth century"
        gives: "Nineteenth century"

  - name: CountryOfProducer
    fieldSpec: 257a
    text: with_semicolons
    statement: note
    displayName: Country of Producing Entity
    examples:
      - marc: "257 __ $aFrance$aItaly"
        gives: "France; Italy"

  - name: FilmAndRecordImprint
    fieldSpec: [261abdef, 262abckld]
    statement: production_statement
    displayName: Imprint
    examples:
      - marc: "262 __ $bHarbour Records$cHR 204.$d[1960]"
        gives: "Harbour Records HR 204. [1960]"

  - name: PhilatelicIssue
    fieldSpec: 258ab
    statement: note
    displayName: Philatelic Issue
    examples:
      - marc: "258 __ $aNewfoundland :$b5 cents."
        gives: "Newfoundland : 5 cents."

  - name: VersionInformation
    fieldSpec: 2513a
    statement: edition_statement
    displayName: Version
    examples:
      - marc: "251 __ $aAccepted manuscript"
        gives: "Accepted manuscript"

  - name: ManifestationStatement
    fieldSpec: 8813abcdefghijklmn
    text: with_semicolons
    statement: note
    displayName: Manifestation Statement
    examples:
      - marc: "881 __ $cThe salt road$dby Ada Marsh"
        gives: "The salt road; by Ada Marsh"

  - name: UncontrolledName
    fieldSpec: ["720|_*|014ae", "720|2*|4ae"]
    trimPunctuation: true
    function: uncontrolled_name
    term: note
    displayName: Associated Name
    examples:
      - marc: "720 __ $aHarbour Players,$eperformer."
        gives: "Harbour Players, performer."
        makes:
          referred_to_by:
            - type: LinguisticObject
              content: 'Harbour Players, performer.'
              classified_as: [{term: note}]
              identified_by: [{type: Name, content: Associated Name, classified_as: [{term: display_title}]}]
      - marc: "720 __ $aMarsh, Ada$4edt"
        gives: [Person, Editor]

  - name: OtherFormsNote
    fieldSpec: 5303abcdu
    statement: note
    displayName: Other Forms
    examples:
      - marc: "530 __ $aAlso on microfiche."
        gives: "Also on microfiche."

  - name: OriginalVersionNote
    fieldSpec: 5343abcefklmnoptxz
    statement: note
    displayName: Original Version
    examples:
      - marc: "534 __ $pFirst published:$cLeeds : Aire Press, 1901."
        gives: "First published: Leeds : Aire Press, 1901."

  - name: LocationOfOriginals
    fieldSpec: 5353abc
    statement: note
    displayName: Location of Originals or Duplicates
    examples:
      - marc: "535 1_ $aHarbour Library;$bLeeds"
        gives: "Harbour Library; Leeds"

  - name: RelatedMaterials
    fieldSpec: 5443abcden
    statement: note
    displayName: Related Materials
    examples:
      - marc: "544 __ $dReed papers;$aHarbour Library."
        gives: "Reed papers; Harbour Library."

  - name: CopyrightStatus
    fieldSpec: 5423abcdfghijklmnopqrsu
    text: with_semicolons
    statement: rights_statement
    displayName: Copyright Status
    examples:
      - marc: "542 1_ $dHarbour Trust$lUnder copyright"
        gives: "Harbour Trust; Under copyright"

  - name: SourceOfDescription
    fieldSpec: 588a
    statement: note
    displayName: Source of Description
    examples:
      - marc: "588 __ $aTitle from cover."
        gives: "Title from cover."

  - name: UncontrolledPerson
    fieldSpec: "720|1*|014ae"
    trimPunctuation: true
    function: agent
    examples:
      - marc: "720 1_ $aAda Marsh,$eeditor."
        gives: [Ada Marsh, Person, Editor]
        makes:
          created_by:
            type: Creation
            part:
              - type: Creation
                classified_as: [{entity: {type: Type, name: Editor}}]
                carried_out_by: [{entity: {type: Person, name: Ada Marsh}}]

headings: {"720": person}
