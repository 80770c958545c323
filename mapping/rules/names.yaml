# yaml-language-server: $schema=../schema.json
- name: PrimaryName
  fieldSpec: 245abfghknps
  trimPunctuation: true
  scriptInclusion: BOTH
  function: primary_name
  examples:
    - marc: "245 14 $aThe salt road :$ba journey /$cAda Marsh."
      gives: "The salt road : a journey"
      makes:
        _label: 'The salt road : a journey'
        identified_by: [{type: Name, content: 'The salt road : a journey', classified_as: [{term: primary_name}]}]
    - marc: ["245 10 $6880-01$aUmi no michi.", "880 10 $6245-01/{dollar}1$a海の道."]
      gives: [Umi no michi, 海の道]
    - marc: "500 __ $aNo title here."
      gives: "[Untitled]"

- name: SortingName
  fieldSpec: 245abfghknps
  trimPunctuation: true
  scriptInclusion: NONE
  function: sorting_name
  term: [sorting_name, sort_name]   # the crosswalk's, and the one that Linked Art requires
  examples:
    - marc: "245 14 $aThe salt road."
      gives: salt road
      makes: {identified_by: [{type: Name, content: salt road, classified_as: [term: sorting_name, term: sort_name]}]}
    - marc: "245 14 $a<<Der>> Salzweg."
      gives: Salzweg
      makes: {identified_by: [{type: Name, content: Salzweg, classified_as: [term: sorting_name, term: sort_name]}]}
    - marc: "245 19 $aSalt."
      gives: Salt
      makes: {identified_by: [{type: Name, content: Salt, classified_as: [term: sorting_name, term: sort_name]}]}

- name: FurtherTitles
  function: further_titles
  term: alternative_title
  examples:
    - marc: ["245 10 $aUmi no michi.", "880 10 $6245-00$a海の道."]
      gives: 海の道
      makes:
        identified_by:
          - type: Name
            content: 海の道
            classified_as: [{term: alternative_title}]
            language: [{entity: {type: Language, name: und}}]

- name: AlternativeTitle
  fieldSpec: 246abfghinp
  trimPunctuation: true
  function: variant_title
  term: alternative_title
  examples:
    - marc: "246 1_ $iSpine title:$aSalt roads."
      gives: [Salt roads, Spine title]
      makes:
        identified_by:
          - type: Name
            content: Salt roads
            classified_as: [{term: alternative_title}]
            identified_by: [{type: Name, content: Spine title, classified_as: [{term: display_title}]}]

- name: TranscribedSeriesTitle
  fieldSpec: [440anpv, 490av, 400atnpv, 410abtnpv, 411acdntpv]
  trimPunctuation: true
  title: [series_title, transcribed]
  examples:
    - marc: "490 1_ $aCoastal studies ;$v12"
      gives: Coastal studies ; 12
    - marc: "440 _0 $aTide tables."
      gives: Tide tables
