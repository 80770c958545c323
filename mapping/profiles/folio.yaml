# yaml-language-server: $schema=../schema.json
# FOLIO, harvested as marc21_withholdings or exported with its items in 952 ff.
version: 1
extends: default
system: folio

recordNumber: 999|ff|i   # the instance's UUID, for a record with no 001
ownNumber: 999|ff|i
suppressWhen: 999|ff|t is 1
suppressHoldingsWhen: 999|ff|t is 1

itemField:
  tag: "952"
  indicators: ff
  number: m            # the field has no item number
  barcode: m
  location: dc         # the location, or else the library
  division: c
  callNumber: feg
  enumeration: jkl
  withdrawn: {t: "1"}

withhold+: ["856[t == 1]"]

fallbackRules:
  - {name: ItemCopyNumber, fieldSpec: mfhd952n, function: copy_number, term: note, displayName: Copy Number}

ignore:
  "999": FOLIO's own record data
  "952": the institution and campus, and circulation and staff data of an item
