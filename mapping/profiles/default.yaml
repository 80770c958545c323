# yaml-language-server: $schema=../schema.json
# The profile for any library. Every other profile is laid over this one.
version: 1

patterns: linked-art   # where the crosswalk uses a pattern that Linked Art 1.0 lacks, take the nearest valid one
systemNumberPrefix: {bib: "", holdings: "", item: ""}

holdings:
  required: false      # a bib with no holdings gets one carrier, made from the bib
  inBib: true          # 852, 866 and 876 inside a bib count, if it has no holdings records
  usable: bhj          # an 852 needs one of these subfields
  warnOfUnknownLocation: false
  noCallNumber: [yulint]

# A bib with no holdings is a DigitalObject if any of these holds.
onlineWhen:
  - 007[0-1] is cr
  - 338b is cr
  - 338a is online resource
  - all: ["ldr[6] is e | f | g | k | o | r", "008[29] is o"]
  - all: [{not: "ldr[6] is e | f | g | k | o | r"}, "008[23] is o"]

# Removed, with their 880s, before any rule sees the record.
withhold: [852x, 866x, 867x, 868x, 869x, 870x, 871x, 872x, 873x, 874x, 875x, 876x, 877x, 878x,
           "541|0*|", "542|0*|", "561|0*|", "583|0*|"]

headings:
  X00: person
  X10: organization
  X11: meeting
  X30: title
  "240": title
  "647": event
  "648": period
  "650": topic
  "651": place
  "655": genre
  "662": hierarchy
  "751": place
  "752": hierarchy

include:
  - ../supertypes.yaml
  - ../ignore.yaml
  - ../rules/names.yaml
  - ../rules/identifiers.yaml
  - ../rules/holdings.yaml
  - ../rules/agents.yaml
  - ../rules/publication.yaml
  - ../rules/subjects.yaml
  - ../rules/works.yaml
  - ../rules/content-notes.yaml
  - ../rules/carrier-notes.yaml
