# yaml-language-server: $schema=../schema.json
# After publication.yaml: the words of 26X give the date only where no code has.
- name: DatesFrom26X
  fieldSpec: ["245f[has f]", 260abc, 264abc]   # 245 $f is an archive's dates
  function: transcribed_dates
  examples:
    - marc: "260 __ $aLeeds,$c1906-07."
      gives: 1906-1907
      makes: {used_for: [{type: Activity, timespan: {date: 1906-1907}}]}
    - marc: "260 __ $aLeeds,$bAire Press [1971, c1967]"
      gives: ["1971", Copyright, "1967"]
      makes:
        used_for: [{type: Activity, timespan: {date: '1971'}}]
        subject_to:
          - {type: Right, classified_as: [{term: copyright}], created_by: {type: Creation, timespan: {date: '1967'}}}
    - marc: ["008 260101s1974", "260 __ $c2031 [1974]"]
      gives: []

- name: CopyrightEntities
  fieldSpec: 264|*4|c
  trimPunctuation: true
  function: copyright_date
  examples:
    - marc: "264 _4 $c©1970"
      gives: [©1970, "1970-12-31T23:59:59Z"]
      makes:
        subject_to:
          - {type: Right, classified_as: [{term: copyright}], created_by: {type: Creation, timespan: {date: ©1970}}}

- name: PlacesFrom008
  fieldSpec: 008[15-17]
  function: coded_place
  examples:
    - marc: "008 260101s1984____fr_"
      gives: [France, "http://id.loc.gov/vocabulary/countries/fr"]
      makes: {used_for: [{type: Activity, took_place_at: [{entity: {type: Place, name: France}}]}]}
