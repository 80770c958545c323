# yaml-language-server: $schema=../schema.json
# HathiTrust's bibliographic files, with a 974 for each scanned volume.
version: 1
extends: default
system: hathitrust

holdings: {inBib: false}   # an 852 is the printed copy of the library that sent the record

itemField:
  tag: "974"
  online: true
  number: u
  location: c
  enumeration: z
  withdrawn: {r: supp|nobody}
  statuses: {Online for searching only: {r: ic|op|und|orph|orphcand|pd-pvt}}

fallbackRules:
  - name: ItemLink
    fieldSpec: mfhd974u
    function: copy_link
    with: {address: "https://hdl.handle.net/2027/{id}"}
  - name: ItemRights
    fieldSpec: mfhd974r
    function: coded_statement
    term: rights_statement
    with:
      words:
        pd: Public domain
        pdus: Public domain in the United States
        ic: In copyright
        icus: In copyright in the United States
        ic-world: In copyright, and open to all by permission
        op: In copyright, and out of print
        und: Copyright undetermined
        und-world: Copyright undetermined, and open to all
        orph: In copyright, and an orphan work
        orphcand: In copyright, and perhaps an orphan work
        pd-pvt: Public domain, with access limited for privacy
        cc-zero: CC0
        cc-by-3.0: CC BY 3.0
        cc-by-4.0: CC BY 4.0
        cc-by-nc-3.0: CC BY-NC 3.0
        cc-by-nc-4.0: CC BY-NC 4.0
        cc-by-nc-nd-3.0: CC BY-NC-ND 3.0
        cc-by-nc-nd-4.0: CC BY-NC-ND 4.0
        cc-by-nc-sa-3.0: CC BY-NC-SA 3.0
        cc-by-nc-sa-4.0: CC BY-NC-SA 4.0
        cc-by-nd-3.0: CC BY-ND 3.0
        cc-by-nd-4.0: CC BY-ND 4.0
        cc-by-sa-3.0: CC BY-SA 3.0
        cc-by-sa-4.0: CC BY-SA 4.0

rules:
  - name: RightsOfAllVolumes
    fieldSpec: 974r
    parse: unanimous
    match: {class: ^(?!Set)}
    lookUp: {hathitrust-rights: $r, rights: $(hathitrust-rights.right)}
    make:
      subject_to:
        - type: Right
          _label: $(rights.label)
          classified_as: [{id: $(rights.address), type: Type, _label: $(rights.label)}]
    examples:
      - marc: ["974 __ $uabc.1$rcc-zero", "974 __ $uabc.2$rcc-zero"]
        makes:
          subject_to:
            - type: Right
              _label: CC0 1.0
              classified_as: [{id: "https://creativecommons.org/publicdomain/zero/1.0/", type: Type, _label: CC0 1.0}]
      - {marc: ["974 __ $uabc.1$rpd", "974 __ $uabc.2$ric"], makes: {}}

ignore:
  "CID DAT CAT FMT HOL 899": HathiTrust's own record data
  "974": the source and dates of a scan, and the reasons for its rights
