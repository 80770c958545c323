# yaml-language-server: $schema=../schema.json
# Yale's crosswalk to the letter, with its local fields and its Voyager locations.
version: 1
extends: default

institution: Yale University Library
catalogueLink: https://search.library.yale.edu/catalog/{id}
patterns: specification
fallbacks: false
systemNumberPrefix: {bib: "ils:yul:", holdings: "ils:yul:mfhd:", item: "ils:yul:item:"}
holdings: {required: true, inBib: false, usable: b, warnOfUnknownLocation: true}

tables:
  locations: ../../vocab/yale-locations.csv
  roles: ../../vocab/yale-roles.csv
  groups: ../../vocab/yale-groups.csv

terms:   # the crosswalk's own numbers, for which the default profile has others
  lccn: {id: 300417440, label: Owner-Assigned Number}
  repository: {id: 300264595, label: Repository}
  audio_works: {id: 300054562}
  datasets: {id: 300266679}
  textual_data: {id: 300418050, label: Textual Data}
  image_data: {label: Image Data}
  manuscripts: {id: 300375748, label: Archival and Manuscript Materials}

include: [../yale/holdings.yaml, ../yale/headings.yaml, ../yale/supertypes.yaml, ../yale/description.yaml]

rules:
  - name: LocalNote
    fieldSpec: 590ab
    statement: note
    displayName: Local Note
    examples:
      - marc: "590 __ $aCopy 2 lacks the plates."
        gives: Copy 2 lacks the plates.
  - name: OclcNumber
    fieldSpec+: 079a
  - name: PhysicalStatement
    fieldSpec: 3003acef
    examples:
      - marc: "300 __ $3Copy 1$a1 album :$bb & w ;$c13 x 20 cm"
        gives: "Copy 1: 1 album ; 13 x 20 cm"
  - name: PublicationActivities
    with: {functions: {}}
    examples:
      - marc: "264 _3 $aLeeds :$bAire Press,$c1986."
        gives: [Publishing, Leeds, Aire Press]
  # What the default profile adds to the crosswalk.
  - {name: StandardNumber, enabled: false}
  - {name: DeweyNumbers, enabled: false}
  - {name: AccessRestrictions, enabled: false}
  - {name: TermsOfUse, enabled: false}
