# yaml-language-server: $schema=../schema.json
# In this order: the dates and the place from 008 go to the first activity.
- name: PublicationActivities
  fieldSpec: [260ab, 264ab]
  trimPunctuation: true
  function: activities
  with:
    functions: {"0": Production, "2": Distribution, "3": Manufacture}   # by the second indicator of 264
  examples:
    - marc: "260 __ $a[Leeds?] :$bAire Press ;$aYork :$bOuse Books,$c1986."
      gives: [Publishing, Leeds, Aire Press, York, Ouse Books]
    - marc: "260 __ $bFor sale by the Harbour Office,"
      gives: Harbour Office
    - marc: "260 __ $bThe Survey,"
      gives: []
    - marc: "260 __ $a[S.l.] :$b[s.n.]"
      gives: []

- name: DatesFrom008
  fieldSpec: 008[6-14]
  function: coded_dates
  examples:
    - marc: "008 260101s19uu"
      gives: [1900-1999, "1900-01-01T00:00:00Z", "1999-12-31T23:59:59Z"]
    - marc: "008 260101e179406__"
      gives: [1794-06, "1794-06-30T23:59:59Z"]
    - marc: "008 260101c19669999"
      gives: 1966-
    - marc: "008 260101t20162011"
      gives: ["2016", Copyright, "2011"]

- name: DatesFrom26X
  fieldSpec: [260abc, 264abc]
  function: transcribed_dates
  examples:
    - marc: "260 __ $aLeeds,$c1906-07."
      gives: 1906-1907
    - marc: "260 __ $aLeeds,$bAire Press [1971, c1967]"
      gives: ["1971", Copyright, "1967"]
    - marc: ["008 260101s1974", "260 __ $c2031 [1974]"]
      gives: []

- name: CopyrightEntities
  fieldSpec: 264|*4|c
  trimPunctuation: true
  function: copyright_date
  examples:
    - marc: "264 _4 $c©1970"
      gives: [©1970, "1970-12-31T23:59:59Z"]

- name: PlacesFrom008
  fieldSpec: 008[15-17]
  function: coded_place
  examples:
    - marc: "008 260101s1984____fr_"
      gives: [France, "http://id.loc.gov/vocabulary/countries/fr"]
