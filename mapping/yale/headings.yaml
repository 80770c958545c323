# yaml-language-server: $schema=../schema.json
# Subjects and works, as the crosswalk has them. They merge by text alone.
identity: {decisions: false, identifiers: false, authorities: false, places: false, publishers: false, works: false, facts: false}

headings: {"690": topic, "691": place, "692": person, "693": organization, "694": meeting, "695": title}

rules:
  - name: SubjectHeadings
    fieldSpec: [650014abcdegvxyz, 690014abcdegvxyz]
  - name: PeopleAsSubjects
    fieldSpec+: 692014abcdefghjklmnopqrstvxyz
  - name: GroupsAsSubjects
    fieldSpec+: [693014abcdefghklmnoprstvxyz, 694014acdefghjklnpqstuvxyz]
  - name: PlacesAsSubjects
    fieldSpec: ["651|*0|014aegvxyz", 691014aegvxyz]
  - name: WorksAsSubjects
    fieldSpec+: 695014adfghklmnoprstvxyz
  - name: GenreHeadings
    fieldSpec:
      - 65501abvxyz[has v]
      - 65501abvxyz[has x]
      - 65501abvxyz[has y]
      - 65501abvxyz[has z]
      - 655|*0|01ab
      - 655|*7|01ab[2 == aat]
      - 655|*7|01ab[2 == gmgpc]
      - 655|*7|01ab[2 == lcgft]
      - 655|*7|01ab[starts-with(2, rb)]
    examples:
      - marc: "655 _7 $aAlmanacs.$2fast"
        gives: []
  - {name: PeriodsAndEventsAsSubjects, enabled: false}
  - {name: AddedTitles, enabled: false}
  - name: ContainedWorks
    with: {unless: related}
    examples:
      - marc: ["245 10 $aThree tales.", "700 1_ $aMarsh, Ada.$tSalt road."]
        gives: [Salt road, Three tales]
  - {name: FormsUnderNames, enabled: false}
  - {name: RecordNumbers, enabled: false}
  - name: StandaloneWorks
    fieldSpec: [13001adfghklmnoprst, 83001adfghklmnoprst]
    examples:
      - marc: "830 _0 $aCoastal studies ;$v12."
        gives: Coastal studies
