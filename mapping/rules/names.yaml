# yaml-language-server: $schema=../schema.json
- name: PrimaryName
  fieldSpec: 245abfghknps
  trimPunctuation: true
  scriptInclusion: BOTH
  function: primary_name
  examples:
    - marc: "245 14 $aThe salt road :$ba journey /$cAda Marsh."
      gives: "The salt road : a journey"
    - marc: ["245 10 $6880-01$aUmi no michi.", "880 10 $6245-01/{dollar}1$a海の道."]
      gives: [Umi no michi, 海の道]
    - marc: "500 __ $aNo title here."
      gives: "[Untitled]"

- name: SortingName
  fieldSpec: 245abfghknps
  trimPunctuation: true
  scriptInclusion: NONE
  function: sorting_name
  examples:
    - marc: "245 14 $aThe salt road."
      gives: salt road
    - marc: "245 14 $a<<Der>> Salzweg."
      gives: Salzweg
    - marc: "245 19 $aSalt."
      gives: Salt

- name: FurtherTitles
  function: further_titles
  term: alternative_title
  examples:
    - marc: ["245 10 $aUmi no michi.", "880 10 $6245-00$a海の道."]
      gives: 海の道

- name: AlternativeTitle
  fieldSpec: 246abfghinp
  trimPunctuation: true
  function: variant_title
  term: alternative_title
  examples:
    - marc: "246 1_ $iSpine title:$aSalt roads."
      gives: [Salt roads, Spine title]

- name: TranscribedSeriesTitle
  fieldSpec: [440anpv, 490av, 400atnpv, 410abtnpv, 411acdntpv]
  trimPunctuation: true
  title: [series_title, transcribed]
  examples:
    - marc: "490 1_ $aCoastal studies ;$v12"
      gives: Coastal studies ; 12
    - marc: "440 _0 $aTide tables."
      gives: Tide tables
