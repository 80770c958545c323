# yaml-language-server: $schema=../schema.json
# A heading with $v, $x, $y or $z is a concept, influenced by each of its facets.
- name: PeopleAsSubjects
  fieldSpec: 600014abcdefghjklmnopqrstvxyz
  trimPunctuation: true
  function: subject
  examples:
    - marc: "600 10 $aMarsh, Ada J.,$d1901-1980."
      gives: [Person, "Marsh, Ada J., 1901-1980"]
      makes: {about: [{entity: {type: Person, name: 'Marsh, Ada J., 1901-1980'}}]}
    - marc: "600 10 $aMarsh, Ada.$tSalt road$vConcordances."
      gives: ["Marsh, Ada. Salt road -- Concordances", "Marsh, Ada -- Salt road", Concordances]
      makes: {about: [{entity: {type: Type, name: 'Marsh, Ada. Salt road -- Concordances'}}]}
    - marc: "600 10 $aReed, Tom,$einterviewee."
      gives: Reed, Tom -- Interviewee
      makes: {about: [{entity: {type: Type, name: 'Reed, Tom -- Interviewee'}}]}

- name: GroupsAsSubjects
  fieldSpec: [610014abcdefghklmnoprstvxyz, 611014acdefghjklnpqstuvxyz]
  trimPunctuation: true
  function: subject
  examples:
    - marc: "610 20 $aHarbour Trust$xElections$y1968."
      gives: [Harbour Trust -- Elections -- 1968, Group, Period]
      makes: {about: [{entity: {type: Type, name: Harbour Trust -- Elections -- 1968}}]}

- name: WorksAsSubjects
  fieldSpec: 630014adefghklmnoprstvxyz
  trimPunctuation: true
  function: subject
  examples:
    - marc: "630 00 $aTide charter (1215)"
      gives: [LinguisticObject, Tide charter (1215)]
      makes: {about: [{entity: {type: LinguisticObject, name: Tide charter (1215)}}]}

- name: PeriodsAndEventsAsSubjects
  fieldSpec: [64701acdgvxyz, 64801avxyz]
  trimPunctuation: true
  function: subject
  examples:
    - marc: "648 _7 $a1900-1999$2fast"
      gives: [Period, 1900-1999]
      makes: {about: [{entity: {type: Period, name: 1900-1999}}]}

- name: SubjectHeadings
  fieldSpec: 650014abcdegvxyz
  trimPunctuation: true
  function: subject
  examples:
    - marc: "650 _7 $aTides.$2fast$0(OCoLC)fst00000123"
      gives: [Tides, "http://id.worldcat.org/fast/123"]
      makes: {about: [{entity: {type: Type, name: Tides}}]}
    - marc: "650 _0 $aSalt marshes$zEngland$zEssex$vMaps."
      gives: [Salt marshes -- England -- Essex -- Maps, Salt marshes, England, Essex, Maps]
      makes: {about: [{entity: {type: Type, name: Salt marshes -- England -- Essex -- Maps}}]}

- name: PlacesAsSubjects
  fieldSpec: [651014aegvxyz, 662014abcdefgh]
  trimPunctuation: true
  function: subject
  examples:
    - marc: "651 _0 $aLeeds (England)"
      gives: [Place, Leeds (England)]
      makes: {about: [{entity: {type: Place, name: Leeds (England)}}]}

- name: GenreHeadings
  fieldSpec: 65501abvxyz
  trimPunctuation: true
  function: genre
  examples:
    - marc: "655 _7 $aAlmanacs.$2lcgft"
      gives: [Almanacs, Genre]
      makes: {classified_as: [{entity: {type: Type, name: Almanacs}}]}

- name: AssociatedPlaces
  fieldSpec: 75101ag
  trimPunctuation: true
  function: associated_place
  examples:
    - marc: "751 __ $aGateshead."
      gives: [associated place, Gateshead]
      makes:
        attributed_by:
          - {type: AttributeAssignment, _label: associated place, assigned: [{entity: {type: Place, name: Gateshead}}]}

- name: HierarchicalPlaces
  fieldSpec: 75201abcdfgh
  trimPunctuation: true
  function: associated_place
  examples:
    - marc: "752 __ $aEngland$bYorkshire$dLeeds."
      gives: [Leeds, Leeds (England), England, United Kingdom]
      makes:
        attributed_by:
          - {type: AttributeAssignment, _label: associated place, assigned: [{entity: {type: Place, name: Leeds}}]}

- name: PlacesWithGeo
  fieldSpec: 034defg
  function: coordinates
  examples:
    - marc: ["034 1_ $dW0611800$eW0611800$fN0153000$gN0153000", "651 _0 $aDominica$vMaps."]
      gives: ["Area mapped at 15.5°N, 61.3°W", POINT(-61.3 15.5)]
      makes: {about: [{entity: {type: Place, name: 'Area mapped at 15.5°N, 61.3°W'}}]}
    - marc: ["034 1_ $d+113.5$eE114.25$fN022.75$gN022.5", "650 _0 $aHumidity$zChina$zHong Kong."]
      gives: ["POLYGON((113.5 22.75, 114.25 22.75, 114.25 22.5, 113.5 22.5, 113.5 22.75))"]
