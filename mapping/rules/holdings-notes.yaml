# yaml-language-server: $schema=../schema.json
# What holdings say of a copy, beyond the crosswalk.
fallbackRules:
  - name: ShelvingLocation
    fieldSpec: mfhd852bc
    function: shelving_location
    term: note
    displayName: Shelving Location
    examples:
      - marc: ["mfhd852 __ $bmain$cReference"]
        gives: "Reference"
        makes:
          referred_to_by:
            - type: LinguisticObject
              content: Reference
              classified_as: [{term: note}]
              identified_by: [{type: Name, content: Shelving Location, classified_as: [{term: display_title}]}]

  - name: HoldingsPublicNote   # an 876 with $0 is made by a system, which keeps a code in $z
    fieldSpec: [mfhd852z, "mfhd876z[no 0]", mfhd877z, mfhd878z]
    text: each_subfield
    statement: note
    displayName: Public Note
    examples:
      - marc: ["mfhd852 __ $bmain$zAsk at the desk."]
        gives: "Ask at the desk."

  - name: MaterialsHeld
    fieldSpec: mfhd8523
    text: each_subfield
    statement: description
    displayName: Materials Held
    examples:
      - marc: ["mfhd852 __ $3v.1-10$bmain"]
        gives: "v.1-10"

  - name: CopyNumber
    fieldSpec: [mfhd852t, mfhd876t, mfhd877t, mfhd878t]
    function: copy_number
    term: note
    displayName: Copy Number
    examples:
      - marc: ["mfhd852 __ $bmain", "mfhd876 __ $ai1$t2"]
        gives: "2"
        makes:
          referred_to_by:
            - type: LinguisticObject
              content: '2'
              classified_as: [{term: note}]
              identified_by: [{type: Name, content: Copy Number, classified_as: [{term: display_title}]}]
      - marc: ["mfhd852 __ $bmain", "mfhd876 __ $ai1$t0"]
        gives: []

  - name: ShelvingTitle
    fieldSpec: mfhd852l
    statement: note
    displayName: Shelved As
    examples:
      - marc: ["mfhd852 __ $bmain$lHarbour news"]
        gives: "Harbour news"

  - name: CopyCondition
    fieldSpec: mfhd852q
    statement: note
    displayName: Condition
    examples:
      - marc: ["mfhd852 __ $bmain$qSpine loose."]
        gives: "Spine loose."

  - name: CopyUseRestrictions   # an 876 with $f has Aleph's subfields, not those of MARC 21
    fieldSpec: ["mfhd876h[no f]", mfhd877h, mfhd878h]
    statement: access_statement
    displayName: Restrictions on Use
    examples:
      - marc: ["mfhd852 __ $bmain", "mfhd876 __ $ai1$hReading room only"]
        gives: "Reading room only"

  - name: HoldingsAccessRestrictions
    fieldSpec: mfhd5063abcdefg
    statement: access_statement
    displayName: Restrictions on Access
    examples:
      - marc: ["mfhd852 __ $bmain", "mfhd506 __ $aClosed until 2040."]
        gives: "Closed until 2040."

  - name: HoldingsTermsOfUse
    fieldSpec: [8453abcdfg, mfhd8453abcdfg]
    target: carrier
    statement: rights_statement
    displayName: Terms of Use
    examples:
      - marc: ["mfhd852 __ $bmain", "mfhd845 __ $aNo photocopying."]
        gives: "No photocopying."

  - name: HoldingsPhysicalForm
    fieldSpec: [842a, mfhd842a]
    target: carrier
    statement: physical_statement
    displayName: Physical Form
    examples:
      - marc: ["mfhd852 __ $bmain", "mfhd842 __ $a2 microfilm reels"]
        gives: "2 microfilm reels"

  - name: HoldingsReproduction
    fieldSpec: [8433abcdefmn, mfhd8433abcdefmn]
    target: carrier
    statement: note
    displayName: Reproduction Note
    examples:
      - marc: ["mfhd852 __ $bmain", "mfhd843 __ $aMicrofilm.$bLeeds :$cAire Imaging,$d1982."]
        gives: "Microfilm. Leeds : Aire Imaging, 1982."

  - name: HoldingsUnitName
    fieldSpec: [844a, mfhd844a]
    target: carrier
    statement: note
    displayName: Name of Unit
    examples:
      - marc: ["mfhd852 __ $bmain", "mfhd844 __ $aCurrent decisions"]
        gives: "Current decisions"

  - name: HoldingsDigitalFile
    fieldSpec: mfhd3473abcdef
    statement: digital_file_note
    examples:
      - marc: ["mfhd852 __ $bmain", "mfhd347 __ $atext file"]
        gives: "text file"

  - name: HoldingsSystemDetails
    fieldSpec: mfhd5383aiu
    statement: note
    displayName: System Details
    examples:
      - marc: ["mfhd852 __ $bmain", "mfhd538 __ $aNeeds a DVD drive."]
        gives: "Needs a DVD drive."

  - name: HoldingsAcquisition
    fieldSpec: mfhd5413acdefno
    statement: acquisition_statement
    examples:
      - marc: ["mfhd852 __ $bmain", "mfhd541 1_ $cGift;$aHarbour Trust;$b1 Quay St.;$h40.00"]
        gives: "Gift; Harbour Trust;"

  - name: HoldingsProvenance
    fieldSpec: mfhd5613au
    statement: provenance_statement
    examples:
      - marc: ["mfhd852 __ $bmain", "mfhd561 __ $aFrom the parish library."]
        gives: "From the parish library."

  - name: HoldingsCopyAndVersion
    fieldSpec: mfhd5623abcde
    statement: note
    displayName: Copy and Version Identification Note
    examples:
      - marc: ["mfhd852 __ $bmain", "mfhd562 __ $aAnnotated in pencil."]
        gives: "Annotated in pencil."

  - name: HoldingsBinding
    fieldSpec: mfhd5633au
    statement: note
    displayName: Binding
    examples:
      - marc: ["mfhd852 __ $bmain", "mfhd563 __ $aBound in calf."]
        gives: "Bound in calf."
