# yaml-language-server: $schema=../schema.json
# Koha, exported with its items in 952.
version: 1
extends: default
system: koha

recordNumber: 999c     # the biblionumber, for a record with no 001
ownNumber: 999c
suppressWhen: 942n is 1|yes|true
suppressHoldingsWhen: 942n is 1|yes|true
identity: {localNumber: "9"}

itemField:
  tag: "952"
  number: "9"
  location: ab         # the home library, or else the holding library
  sublocation: c
  callNumber: o
  enumeration: h
  withdrawn: {"0": '[1-9]\d*'}
  statuses:
    Missing: {"1": "4"}
    Lost: {"1": '[1-9]\d*'}
    On order: {"7": '-\d+'}

withhold+: [952x]

fallbackRules:
  - {name: ItemPublicNote, fieldSpec: mfhd952z, statement: note, displayName: Public Note}
  - {name: ItemCopyNumber, fieldSpec: mfhd952t, function: copy_number, term: note, displayName: Copy Number}
  - {name: ItemMaterials, fieldSpec: mfhd9523, text: each_subfield, statement: description, displayName: Materials Held}
  - {name: ItemLink, fieldSpec: mfhd952u, function: copy_link}

ignore:
  "942 999": Koha's own record data
  "952": circulation, acquisition and staff data of an item
