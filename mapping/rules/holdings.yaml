# yaml-language-server: $schema=../schema.json
# "mfhd" names a field of a holdings record, or of the holdings inside a bib.
- name: VoyagerMfhdId
  target: carrier
  function: holdings_number
  term: system_number
  examples:
    - marc: ["mfhd001 h77", "mfhd852 __ $bmain", "mfhd876 __ $ai501"]
      gives: [h77, i501]
      makes:
        identified_by:
          - {type: Identifier, content: h77, classified_as: [{term: system_number}]}
          - {type: Identifier, content: i501, classified_as: [{term: system_number}]}

- name: LocationsAndCallNumbers
  fieldSpec: mfhd852bhijkm
  trimPunctuation: true
  function: call_number
  term: call_number
  examples:
    - marc: "mfhd852 00 $bmain$hGC301$i.M37 (LC)$kFolio$mOversize"
      gives: Folio GC301 .M37 Oversize [main]
      makes:
        identified_by:
          - {type: Identifier, content: 'Folio GC301 .M37 Oversize [main]', classified_as: [{term: call_number}]}
    - marc: ["mfhd852 00 $bmain$kSuppressed$hGC301", "mfhd876 __ $ai1$3v.2, 1902"]
      gives: GC301 [v.2, 1902] [main]
      makes:
        identified_by: [{type: Identifier, content: 'GC301 [v.2, 1902] [main]', classified_as: [{term: call_number}]}]
    - marc: "mfhd852 00 $bmain"
      gives: []

- name: LocationsAndCollections
  fieldSpec: mfhd852b
  function: collection
  examples:
    - marc: "mfhd852 00 $bmaps"
      gives: [maps, Curating]
      makes: {member_of: [{entity: {type: Set, name: maps}}]}

- name: AccessStatement
  fieldSpec: mfhd852b
  function: access_statement
  term: access_statement
  with: {online: Online, onSite: In the Library}
  examples:
    - marc: "mfhd852 00 $bmain"
      gives: In the Library
      makes:
        referred_to_by: [{type: LinguisticObject, content: In the Library, classified_as: [{term: access_statement}]}]
    - marc: "mfhd852 00 $bonline"
      gives: Online
    - marc: ["mfhd852 00 $bmain", "mfhd876 __ $ai1$jMissing"]
      gives: Missing

- name: SummaryHoldingsStatement
  fieldSpec: mfhd866az
  function: summary_holdings
  term: description
  displayName: Summary Holdings Note
  examples:
    - marc: ["mfhd852 __ $bmain", "mfhd866 __ $av.1-v.4,$xstaff only", "mfhd866 __ $av.6", "mfhd876 __ $ai1"]
      gives: v.1-v.4; v.6
      makes:
        referred_to_by:
          - type: LinguisticObject
            content: v.1-v.4; v.6
            classified_as: [{term: description}]
            identified_by: [{type: Name, content: Summary Holdings Note, classified_as: [{term: display_title}]}]
    - marc: ["mfhd852 __ $bmain", "mfhd853 20 $81$av.$bno.$i(year)$j(month)", "mfhd863 40 $81.1$a1-3$b1-12$i1990-1992$j01-12"]
      gives: v.1:no.1 (1990:Jan.)-v.3:no.12 (1992:Dec.)

- name: SummaryHoldingsSupplements
  fieldSpec: mfhd867az
  function: summary_holdings
  term: supplementary_material
  displayName: Supplementary Material Note
  examples:
    - marc: ["mfhd852 __ $bmain", "mfhd867 __ $av.2:suppl."]
      gives: v.2:suppl.
      makes:
        referred_to_by:
          - type: LinguisticObject
            content: 'v.2:suppl.'
            classified_as: [{term: supplementary_material}]
            identified_by: [{type: Name, content: Supplementary Material Note, classified_as: [{term: display_title}]}]

- name: SummaryHoldingsIndexes
  fieldSpec: mfhd868az
  function: summary_holdings
  term: indexes_note
  displayName: Indexes Note
  examples:
    - marc: ["mfhd852 __ $bmain", "mfhd868 __ $av.1/10"]
      gives: v.1/10
      makes:
        referred_to_by:
          - type: LinguisticObject
            content: v.1/10
            classified_as: [{term: indexes_note}]
            identified_by: [{type: Name, content: Indexes Note, classified_as: [{term: display_title}]}]

- name: NumberOfParts   # only with the crosswalk's own patterns
  target: carrier
  function: number_of_parts
  examples:
    - marc: ["mfhd852 __ $bmain", "mfhd876 __ $ai1", "mfhd876 __ $ai2"]
      gives: []

- name: DigitalObjectCatalog   # gives a link if the profile has a catalogueLink
  fieldSpec: "001"
  target: carrier
  function: catalogue_link
  examples:
    - marc: "001 b1024"
      gives: []

- name: DigitalObjectAsset
  fieldSpec: [85637glnqrtuyz, mfhd85637glnqrtuyz]
  trimPunctuation: true
  function: asset_link
  with:   # words in $3, $y or $z that make a link a Related Resource, and not an Online Version
    pattern: >-
      (?x) ^ (?!.*(full.?text|volltext)) .* \b (tables?[ ]of[ ]contents | contents | description | summary | abstract | sample | excerpt
      | cover | thumbnail | review | biographical | finding[ ]aid | more[ ]information | inhalt\w* | klappentext | rezension | sommaire
      | table[ ]des[ ]matières | sisällys\w* | tiivistelmä | obsah | indice | índice) \b
  examples:
    - marc: "856 41 $3Table of contents only$uhttps://example.org/1"
      gives: Related Resource
      makes:
        subject_of:
          - type: LinguisticObject
            _label: Text of Related Resource
            digitally_carried_by:
              - type: DigitalObject
                _label: Related Resource
                identified_by: [{type: Name, content: Table of contents only, classified_as: [{term: display_title}]}]
                access_point: [{id: 'https://example.org/1', type: DigitalObject}]
    - marc: "856 41 $uhttps://example.org/1$zCoverage varies."
      gives: Online Version
    - marc: "856 40 $uhttps://example.org/salt road.pdf$yFull text$zFree to all."
      gives: ["https://example.org/salt%20road.pdf", Full text, Free to all.]
    - marc: "856 40 $uhttps://example.org/1$qapplication/PDF$70$tNo reuse without permission."
      gives: [application/pdf, Open access, No reuse without permission.]
