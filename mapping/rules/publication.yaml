# yaml-language-server: $schema=../schema.json
# The dates from 008 and 046 go to the first activity.
rules:
  - name: PublicationActivities
    fieldSpec: [260abef, 262ab, 264ab]
    trimPunctuation: true
    function: activities
    with:
      functions: {"0": Production, "2": Distribution, "3": Manufacture}   # by the second indicator of 264
    examples:
      - marc: "260 __ $a[Leeds?] :$bAire Press ;$aYork :$bOuse Books,$c1986."
        gives: [Publishing, Leeds, Aire Press, York, Ouse Books]
        makes:
          used_for:
            - type: Activity
              classified_as: [{term: publishing}]
              took_place_at: [{entity: {type: Place, name: Leeds}}]
              carried_out_by: [{entity: {type: Group, name: Aire Press}}]
            - type: Activity
              classified_as: [{term: publishing}]
              took_place_at: [{entity: {type: Place, name: York}}]
              carried_out_by: [{entity: {type: Group, name: Ouse Books}}]
      - marc: "260 __ $bFor sale by the Harbour Office,"
        gives: [Distribution, Harbour Office]
        makes:
          used_for:
            - type: Activity
              classified_as: [{entity: {type: Type, name: Distribution}}]
              carried_out_by: [{entity: {type: Group, name: Harbour Office}}]
      - marc: "260 __ $aA Londres :$bChez Jean Exemple,$c1790$e(Leeds :$fAire Press)"
        gives: [Londres, Jean Exemple, Manufacture, Aire Press]
        makes:
          used_for:
            - type: Activity
              classified_as: [{term: publishing}]
              took_place_at: [{entity: {type: Place, name: Londres}}]
              carried_out_by: [{entity: {type: Group, name: Jean Exemple}}]
            - type: Activity
              classified_as: [{entity: {type: Type, name: Manufacture}}]
              took_place_at: [{entity: {type: Place, name: Leeds}}]
              carried_out_by: [{entity: {type: Group, name: Aire Press}}]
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
        makes: {used_for: [{type: Activity, classified_as: [{term: publishing}], timespan: {date: 1900-1999}}]}
      - marc: "008 260101e179406__"
        gives: [1794-06, "1794-06-30T23:59:59Z"]
        makes:
          used_for:
            - type: Activity
              classified_as: [{term: publishing}]
              timespan:
                type: TimeSpan
                identified_by: [{type: Name, content: 1794-06, classified_as: [{term: display_title}]}]
                begin_of_the_begin: '1794-06-01T00:00:00Z'
                end_of_the_end: '1794-06-30T23:59:59Z'
      - marc: "008 260101c19669999"
        gives: 1966-
        makes: {used_for: [{type: Activity, classified_as: [{term: publishing}], timespan: {date: 1966-}}]}
      - marc: "008 260101t20162011"
        gives: ["2016", Copyright, "2011"]
        makes:
          used_for: [{type: Activity, classified_as: [{term: publishing}], timespan: {date: '2016'}}]
          subject_to:
            - {type: Right, classified_as: [{term: copyright}], created_by: {type: Creation, timespan: {date: '2011'}}}

fallbackRules:
  - name: DatesFrom046
    fieldSpec: 046abcdeklop
    function: special_dates
    examples:
      - marc: "046 __ $k1750-03$l1760-11$2edtf"
        gives: ["1750-03-01T00:00:00Z", "1760-11-30T23:59:59Z"]
        makes: {created_by: {type: Creation, timespan: {date: 1750-03/1760-11}}}
      - marc: ["008 260101b", "046 __ $aq$b384$d322"]
        gives: ["-0383-01-01T00:00:00Z", "-0321-12-31T23:59:59Z"]
        makes: {used_for: [{type: Activity, classified_as: [{term: publishing}], timespan: {date: 384 B.C.-322 B.C.}}]}
