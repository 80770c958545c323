# yaml-language-server: $schema=../schema.json
# What each carrier is made of and needs, and what has been done with it.
fallbackRules:
  - name: PhysicalMedium
    fieldSpec: 3403abcdefghijklmnopq
    target: carrier
    text: with_semicolons
    statement: material_statement
    displayName: Physical Medium
    examples:
      - marc: "340 __ $apaper$cink"
        gives: "paper; ink"

  - name: RecordingCharacteristics
    fieldSpec: [3443abcdefghij, 3453abcd, 3463ab]
    target: carrier
    text: with_semicolons
    statement: physical_statement
    displayName: Sound and Image Characteristics
    examples:
      - marc: "344 __ $aanalog$c33 1/3 rpm"
        gives: "analog; 33 1/3 rpm"

  - name: RecordDescription
    fieldSpec: 305abcdef
    target: carrier
    statement: physical_statement
    displayName: Physical Description
    examples:
      - marc: "305 __ $a2 s.$b12 in.$c33 1/3 rpm."
        gives: "2 s. 12 in. 33 1/3 rpm."

  - name: PlayingTime
    fieldSpec: 306a
    target: carrier
    text: as_hours
    statement: dimension_statement
    displayName: Playing Time
    examples:
      - marc: "306 __ $a002016$a014500"
        gives: "00:20:16; 01:45:00"

  - name: FileCharacteristics
    fieldSpec: [256a, 3473abcdef]
    target: carrier
    text: with_semicolons
    statement: digital_file_note
    displayName: Digital File Characteristics
    examples:
      - marc: "347 __ $atext file$bPDF"
        gives: "text file; PDF"

  - name: SystemDetails
    fieldSpec: [5383aiu, 753abc]
    target: carrier
    text: with_semicolons
    statement: note
    displayName: System Details
    examples:
      - marc: "538 __ $aNeeds a microfiche reader."
        gives: "Needs a microfiche reader."

  - name: HoursOfAccess
    fieldSpec: 307ab
    target: carrier
    statement: access_statement
    displayName: Hours
    examples:
      - marc: "307 __ $aMonday to Friday, 9-5."
        gives: "Monday to Friday, 9-5."

  - name: IssuedWithNote
    fieldSpec: 501a
    target: carrier
    statement: note
    displayName: With
    examples:
      - marc: "501 __ $aWith: Tide tables / Tom Reed."
        gives: "With: Tide tables / Tom Reed."

  - name: BindingNote
    fieldSpec: 5633au
    target: carrier
    statement: note
    displayName: Binding
    examples:
      - marc: "563 __ $aHalf calf."
        gives: "Half calf."

  - name: OwnershipHistory
    fieldSpec: ["361|1*|3oaflz", "361|_*|3oaflz"]
    target: carrier
    text: with_semicolons
    statement: provenance_statement
    displayName: Ownership
    examples:
      - marc: "361 1_ $oFormer ownership$aReed, Tom$fBookplate"
        gives: "Former ownership; Reed, Tom; Bookplate"

  - name: ExhibitionsNote
    fieldSpec: 5853a
    target: carrier
    statement: note
    displayName: Exhibitions
    examples:
      - marc: "585 __ $aShown at the Harbour Museum, 1999."
        gives: "Shown at the Harbour Museum, 1999."

  - name: AccumulationAndUse
    fieldSpec: 5843ab
    target: carrier
    statement: note
    displayName: Accumulation and Use
    examples:
      - marc: "584 __ $aTwo boxes a year."
        gives: "Two boxes a year."

  - name: MediaAndCarrierType
    fieldSpec: [337ab, 338ab]
    target: carrier
    function: rda_type
    examples:
      - marc: "338 __ $avolume$2rdacarrier"
        gives: [volume, "http://id.loc.gov/vocabulary/carriers/nc"]
        makes: {classified_as: [{term: books}, {entity: {type: Type, name: volume}}]}
