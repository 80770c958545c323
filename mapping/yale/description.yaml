# yaml-language-server: $schema=../schema.json
# The subfields that the crosswalk reads, where the default profile reads more.
rules:
  - name: AlternativeTitle
    title: alternative_title
    examples:
      - marc: "246 1_ $iSpine title:$aSalt roads."
        gives: "Spine title: Salt roads"
  - {name: SortingName, term: sorting_name}
  - {name: LcCallNumber, enabled: false}
  - {name: DatesFrom26X, fieldSpec: [260abc, 264abc]}
  - {name: EditionStatement, fieldSpec: 250ab}
  - {name: CartographicStatement, fieldSpec: 255abc}
  - {name: ArrangementNote, fieldSpec: 351ab}
  - {name: MediumOfPerformance, fieldSpec: 382ans}
  - {name: Note, fieldSpec: 500a}
  - {name: TableOfContents, fieldSpec: 505agrt}
  - {name: Citation, fieldSpec: 510abc}
  - {name: Abstract, fieldSpec: 520a}
  - {name: PreferredCitation, fieldSpec: 524a}
  - {name: BiographyStatement, fieldSpec: 545ab}
  - {name: LanguageStatement, fieldSpec: 546ab}
  - {name: IndexingStatement, fieldSpec: 555abc}
  - {name: ReproductionStatement, fieldSpec: 5333abcdefn}
  - {name: AcquisitionStatement, fieldSpec: 5413abcdefn}
  - {name: ProvenanceStatement, fieldSpec: 5613a}
  - {name: LanguageEntities, fieldSpec: ["008[35-37]", 041abdefghijkmnpqrt]}
  - {name: TranscribedSeriesTitle, fieldSpec: [440anpv, 490av]}
  - {name: PublicationActivities, fieldSpec: [260ab, 264ab]}
  - {name: ClassificationNumbers, with: {asWritten: false, pattern: "[a-z]{1,3} ?[0-9]"}}

ignore:
  "336 337 338": codes, read only for the supertype
