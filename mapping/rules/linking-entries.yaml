# yaml-language-server: $schema=../schema.json
# A linking entry is a relationship to the record that its $w, $x or $z finds, or else a statement.
# These come before the rules for works, which use them. `labels` is by tag, or by tag and second indicator; $i wins.
rules:
  - name: RecordNumbers
    function: record_numbers
    examples:
      - marc: "001 b1024"
        gives: []

fallbackRules:
  - name: HostsAndSeries
    fieldSpec: [7603abcdghimnostwxy, 7733abdghikmnopqrstuwxyz]
    function: linking_entry
    term: note
    with: {is: whole, labels: {"760": Main series, "773": In}}
    examples:
      - marc: "773 0_ $tCoastal gazette$gVol. 2, p. 10-19$x1234-5679"
        gives: [In, "Coastal gazette, Vol. 2, p. 10-19, ISSN 1234-5679"]

  - name: Parts
    fieldSpec: [762abcdghimnostwxy, 774abcdghikmnorstuwxyz]
    function: linking_entry
    term: note
    with: {is: part, labels: {"762": Has subseries, "774": Has part}}
    examples:
      - marc: "774 0_ $tChart of the bar$w(OCoLC)12"
        gives: [Has part, Chart of the bar]

  - name: OtherEditions
    fieldSpec: [765abcdghikmnorstuwxyz, 767abcdghikmnorstuwxyz, 775abcdefghikmnorstuwxyz, 776abcdghikmnorstuwxyz]
    function: linking_entry
    term: note
    with:
      is: same work
      labels: {"765": Translation of, "767": Translated as, "775": Other edition, "776": Also available as}
    examples:
      - marc: "776 08 $iPrint version:$aMarsh, Ada.$tSalt road$w(OCoLC)12"
        gives: [Print version, "Marsh, Ada. Salt road"]

  - name: EarlierAndLaterTitles
    fieldSpec: [780abcdghikmnorstuwxyz, 785abcdghikmnorstuwxyz]
    function: linking_entry
    term: note
    with:
      labels:
        "780": Preceded by
        "7800": Continues
        "7801": Continues in part
        "7802": Supersedes
        "7803": Supersedes in part
        "7804": Formed by the union of
        "7805": Absorbed
        "7806": Absorbed in part
        "7807": Separated from
        "785": Succeeded by
        "7850": Continued by
        "7851": Continued in part by
        "7852": Superseded by
        "7853": Superseded in part by
        "7854": Absorbed by
        "7855": Absorbed in part by
        "7856": Split into
        "7857": Merged with or into
        "7858": Changed back to
    examples:
      - marc: "785 00 $tNew gazette$w(OCoLC)12"
        gives: [Continued by, New gazette]

  - name: OtherRelatedRecords
    fieldSpec:
      - 770abcdghikmnorstuwxyz
      - 772abcdghikmnorstuwxyz
      - 777abcdghikmnorstuwxyz
      - 786abcdghijkmnoprstuvwxyz
      - 787abcdghikmnorstuwxyz
      - 788abdeinstwx
    function: linking_entry
    term: note
    with:
      labels:
        {"770": Has supplement, "772": Supplement to, "7720": Parent, "777": Issued with, "786": Data source,
         "787": Related to, "788": Parallel description}
    examples:
      - marc: "772 0_ $tCoastal gazette"
        gives: [Supplement to, Coastal gazette]

  - name: SeriesRecords
    fieldSpec: ["800w[has w]", "810w[has w]", "811w[has w]", "830w[has w]"]
    function: series_record
    examples:
      - marc: "830 _0 $aCoastal studies.$w(OCoLC)12"
        gives: []

  - name: GeographicAreas
    fieldSpec: 043a
    function: geographic_area
    examples:
      - marc: "043 __ $an-us-ny"
        gives: [New York (State), United States]
        makes: {about: [{entity: {type: Place, name: New York (State)}}]}

ignore:
  "76X4 77X4 78X4": the code of a relationship, which $i or the tag gives in words
  "6XX3 7XX3 8XX3": the part of the material that a heading applies to; the heading is still true of the whole
  "655c": the facet of a term
  "700x 710x 711x 730x": the ISSN of a related work
  "7304 751e4 752e4": the role of a title or a place; it is published as related or associated
  "800u 810u": an affiliation is true of one record, not of the person
  "758": a resource other than the record's own work, which needs its own description to mean anything
