# yaml-language-server: $schema=../schema.json
# Innovative Sierra or Millennium, exported with its items in 945.
version: 1
extends: default

recordNumber: 907a     # for a record with no 001

itemField:
  tag: "945"
  number: yi           # the item record's number, or else its barcode
  location: l
  callNumber: ab
  enumeration: c
  withdrawn: {o: n}    # ICODE2: suppressed

withhold+: [945mn]

ignore:
  "907 998": Sierra's own record data
  "945": circulation, acquisition and staff data of an item
