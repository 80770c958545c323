# yaml-language-server: $schema=../schema.json
# Who keeps a copy and who had it, where a recording was made, and for whom a thesis was written.
fallbackRules:
  - name: Custodian   # the profile's institution, if it names one
    function: custodian
    examples:
      - {marc: "mfhd852 00 $bmain", makes: {}}

  - name: Acquisition
    fieldSpec: ["541|1*|acd[no 3]", "mfhd541|1*|acd[no 3]"]
    target: onlyCopy
    trimPunctuation: true
    parse: of_one_copy
    match:
      owner: &owner >-   # nobody, unless the form of the name tells a body from a person. A fund paid, but did not sell.
        (?x) ^ (?!.*\b(funds?|endowment|anonymous|unknown|private)\b)
        ( (?P<group> (?!\w+,[ ](?!inc\b|ltd\b|llc\b)) (?=.*(\b(inc|ltd|llc|gmbh|co|company|books|booksellers|press|trust|foundation|society|association
            |club|universit\w+|college|school|institut\w*|museum|gallery|librar\w+|biblioth\w+|archives?|abbey|church)\b
            |bibliothek|kolleg|kloster|buchhandlung|antiquariat|stiftung)) (?!.*\b(by|from|with|in|estate|class)\b) [^;\d]{2,70} )
        | (?P<person> (?-i: [^\W\da-z][\w'’-]+, ([ ][^\W\da-z][\w-]*\.?){1,4} (,[ ]\d{4}-\d*)?
            | [^\W\da-z][\w.]+ ([ ][A-Z]\.){1,3} [ ][^\W\da-z][\w'’-]+ )) ) $ | ^(?!.*\b(funds?|endowment)\b)
      d: &one_date   # or none, where there are several
        ^((?P<when>\d{8}|\D*(\d\d?\D+)*\d{4}(-\d{4}|(\D+\d\d?)*( [a-z]{3,}( \d\d?)?)?))(,? (in|at))?\W*$)?
    lookUp: {acquisition-methods: $c}
    make:
      changed_ownership_through:
        - type: Acquisition
          classified_as: [term: $(acquisition-methods.term)]
          transferred_title_from:
            - entity: {type: Person, name: $(person)}
            - entity: {type: Group, name: $(group)}
          timespan: {date: $(when)}
    examples:
      - marc: "541 1_ $cGift;$aReed, Tom;$d5 March 1979."
        makes:
          changed_ownership_through:
            - type: Acquisition
              classified_as: [term: gift]
              transferred_title_from: [entity: {type: Person, name: "Reed, Tom"}]
              timespan: {date: 1979-03-05}
      - marc: "541 1_ $cPurchased from$aHarbour Books Ltd.;$d1951 and 1953."
        makes:
          changed_ownership_through:
            - type: Acquisition
              classified_as: [term: purchase]
              transferred_title_from: [entity: {type: Group, name: Harbour Books Ltd.}]
      - marc: "541 1_ $cBequest of$aChurch, John."
        makes:
          changed_ownership_through:
            - type: Acquisition
              classified_as: [term: bequest]
              transferred_title_from: [entity: {type: Person, name: "Church, John"}]
      - marc: "541 1_ $cPurchase;$aMaggs, London;$d1951."
        makes:
          changed_ownership_through:
            - {type: Acquisition, classified_as: [term: purchase], timespan: {date: "1951"}}
      - {marc: "541 __ $cGift;$aReed, Tom;$d1979.", makes: {}}
      - {marc: "541 1_ $cDeposit;$aReed, Tom;$d1979.", makes: {}}

  - name: FormerOwner
    fieldSpec: ["361|1*|ak[no 3]", "361|_*|ak[no 3]"]
    target: onlyCopy
    trimPunctuation: true
    parse: of_one_copy
    match:
      owner: *owner
      o: ^$|owner|vorbesitz
      k: *one_date
    make:
      changed_ownership_through:
        - type: Acquisition
          transferred_title_to:
            - entity: {type: Person, name: $(person)}
            - entity: {type: Group, name: $(group)}
          timespan: {date: $(when)}
    examples:
      - marc: "361 1_ $oFormer ownership$aReed, Tom$fBookplate$k19210304"
        makes:
          changed_ownership_through:
            - type: Acquisition
              transferred_title_to: [entity: {type: Person, name: "Reed, Tom"}]
              timespan: {date: 1921-03-04}
      - {marc: "361 0_ $aReed, Tom", makes: {}}
      - {marc: ["361 1_ $aReed, Tom$sMS 1", "361 1_ $aMarsh, Ada$sMS 2"], makes: {}}

  - name: Recording
    fieldSpec: 518dp
    when: &recorded ldr[6] is g | i | j
    trimPunctuation: true
    match:
      o: ^$|record|filmed|taped|aufn|aufgen|enregistr|grabad
      d: *one_date
    make:
      created_by:
        type: Creation
        part:
          - type: Creation
            _label: Recording
            took_place_at: [entity: {type: Place, name: $p}]
            timespan: {date: $(when)}
    examples:
      - marc: ["LDR 00000njm a2200000 a 4500", "518 __ $oRecorded$dJanuary 16-19, 1998, in$pHarbour Hall, Leeds."]
        makes:
          created_by:
            type: Creation
            part:
              - type: Creation
                _label: Recording
                took_place_at: [entity: {type: Place, name: "Harbour Hall, Leeds"}]
                timespan: {date: 1998-01-16/1998-01-19}
      - {marc: ["LDR 00000njm a2200000 a 4500", "518 __ $oBroadcast$d1998."], makes: {}}

  - name: RecordingDates
    fieldSpec: ["033|00|a", "033|0_|a", "033|10|a", "033|1_|a"]
    when: &only_coded {all: [*recorded, not: 518d exists]}
    trimPunctuation: true
    each: a
    match: {a: '^(?P<when>\d{6}(\d\d|--)|\d{4}(?=----|$))'}
    make:
      created_by:
        type: Creation
        part:
          - type: Creation
            _label: Recording
            took_place_at: [entity: {type: Place, name: $p}]
            timespan: {date: $(when)}
    examples:
      - marc: ["LDR 00000njm a2200000 a 4500", "033 10 $a198305--$a1984----$b5754"]
        makes:
          created_by:
            type: Creation
            part:
              - {type: Creation, _label: Recording, timespan: {date: 198305--}}
              - {type: Creation, _label: Recording, timespan: {date: "1984"}}
      - {marc: ["LDR 00000njm a2200000 a 4500", "033 01 $a1984----"], makes: {}}

  - name: RecordingPeriod
    fieldSpec: ["033|20|a", "033|2_|a"]
    when: *only_coded
    trimPunctuation: true
    match: {a: '^(?P<first>\d{4}(\d\d){0,2})\S* (?P<last>\d{4}(\d\d){0,2})\S*$'}
    make:
      created_by:
        type: Creation
        part:
          - type: Creation
            _label: Recording
            took_place_at: [entity: {type: Place, name: $p}]
            timespan: {date: $(first)/$(last)}
    examples:
      - marc: ["LDR 00000njm a2200000 a 4500", "033 20 $a19791126$a19791130"]
        makes:
          created_by:
            type: Creation
            part: [{type: Creation, _label: Recording, timespan: {date: 1979-11-26/1979-11-30}}]

  - name: DegreeGrantor
    fieldSpec: 502c
    function: degree_grantor
    examples:
      - marc: "502 __ $bPhD$cUniversity of Leeds$d1990"
        makes:
          attributed_by:
            - type: AttributeAssignment
              _label: degree granting institution
              classified_as: [entity: {type: Type, name: Degree granting institution}]
              assigned: [entity: {type: Group, name: University of Leeds}]
