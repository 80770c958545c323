# yaml-language-server: $schema=schema.json
# How holdings are read, and what of them is left out.
include: systems.yaml

holdings:
  required: false      # a bib with no holdings gets one carrier, made from the bib
  inBib: true          # holdings fields inside a bib count, if it has no holdings records
  usable: bhj          # an 852 needs one of these subfields
  warnOfUnknownLocation: false
  noCallNumber: [yulint]
  captions: true       # 853-855 with 863-865 say what 866-868 would
  itemTags: ["876", "877", "878"]
  withdrawnItem: '\b(withdrawn|lost|discarded|suppressed)\b'   # in $j of these

# Said in place of "In the Library", where a copy's status, location or public note is the whole of one of these.
statuses:
  Lost: '((assumed|declared|long|aged to)[ _-])?lost(closed|[_-]\w+| (and|&) paid| in transit)?'
  Missing: '(long[ _-])?missing([_-]\w+| (in|from) \w+| since .*)?|claims?[ _-]returned|claimed[ _-]returned'
  On order: 'on[ _-]?order|ordered'
  Order cancelled: '(ord(er)?[ _-])?(cancel+ed|cancld)([ _-]order)?'
  unknown: '0|unavailable|not available|withdrawn|discard(ed|/weed)?'   # nothing is said

# Every carrier is a DigitalObject if any of these holds, whatever its location.
alwaysOnlineWhen:
  - all: ["ldr[6] is e | f | g | k | o | r", "008[29] is o"]
  - all: [{not: "ldr[6] is e | f | g | k | o | r"}, "008[23] is o"]
  - all:
      - [338b is cr, "338a[no b] is online resource", all: ['300a matches ^\W*(1 )?online', not: 300c exists]]
      - not: &another_carrier ['338b matches ^(?!cr\b)', '338a[no b] matches ^(?!online resource)']
  - all:   # an online reproduction, whose 300 is that of the original
      - 007[0-1] is cr
      - - all: ["ldr[6] is e | f | g | k | o | r", "008[29] is s"]
        - all: [{not: "ldr[6] is e | f | g | k | o | r"}, "008[23] is s"]
      - [533a contains electronic, all: ["856|*0|u exists", not: 300c exists]]
      - not: ['007 matches ^c[^r]', *another_carrier]

# So is the one carrier of a bib with no holdings, if any of these holds ...
onlineWhen:
  - 007[0-1] is cr
  - 338b is cr
  - 338a is online resource
  - all: ["ldr[6] is e | f | g | k | o | r", "008[29] is o"]
  - all: [{not: "ldr[6] is e | f | g | k | o | r"}, "008[23] is o"]
  - all: ['300a matches ^\W*(1 )?electronic (resource|text)', 856u exists, not: 300c exists]
  - all: ["ldr[6] is m", 856u exists, not: [300c exists, "007[0] is c"]]

# ... unless it is a physical thing that has been scanned.
onlineUnless:
  - *another_carrier
  - all:
      - 007[0-1] is cr
      - not:
          - ldr[6] is m
          - 300a contains online
          - 245h contains electronic
          - all: ["ldr[6] is e | f | g | k | o | r", "008[29] is s"]
          - all: [{not: "ldr[6] is e | f | g | k | o | r"}, "008[23] is s"]
          - all: ["856|*0|u exists", not: 300c exists]

# Records with one 001 are different books if they differ in one of these: Sierra's, FOLIO's, Koha's, Evergreen's.
ownNumber: ["907a[starts-with(a, .b)]", "907y[starts-with(y, .b)]", "999|ff|i", "999c[no a]", "901c[t == biblio]"]

# Removed, with their 880s, before any rule sees the record.
withhold: [852x, 856k, 863x, 864x, 865x, 866x, 867x, 868x, 869x, 870x, 871x, 872x, 873x, 874x, 875x, 876x, 877x, 878x,
           541bh, "361|0*|", "541|0*|", "542|0*|", "561|0*|", "583|0*|"]

ignore:
  "841 mfhd008": coded data about the holdings record, and policies of lending and retention
  "850": other libraries that hold the title
  "852": the library's own code and addresses, barcodes, and former places; or the 852 gives no carrier
  "853 854 855": the pattern of publication, for predicting issues
  "863 864 865": copy and piece numbers, and breaks; or 866-868 say it in words
  "866 867 868": staff data; or the field gives no carrier
  "876 877 878": circulation and acquisition data, and barcodes
  "845qu mfhd506qu": the source of a statement
  "856abcdfjmopsvw": the parts of an address, and technical and staff data of a link
  "856ehix": a link's provenance, a link that no longer works, and staff notes
  "8563glnqrtyz": the field has no address, or the subfield is used in an older sense
  "mfhd004": the number of the bib
  "mfhd010 mfhd014 mfhd016 mfhd017 mfhd020 mfhd022 mfhd024 mfhd027 mfhd030 mfhd035": numbers that tie holdings to a bib
  "mfhd040 mfhd066 mfhd883 mfhd884": about the record, not about the copy
  "mfhd007 mfhd337 mfhd338": codes for the kind of carrier, which the bib gives
  "mfhd583": processing history
