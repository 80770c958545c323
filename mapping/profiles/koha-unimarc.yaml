# yaml-language-server: $schema=../schema.json
# Koha with UNIMARC records, exported with its items in 995.
version: 1
extends: default
system: koha-unimarc

recordNumber: 999c     # the biblionumber of 090, for a record with no 001
ownNumber: 999c
suppressWhen: 955n is 1|yes|true
identity: {localNumber: "9"}

itemField:
  tag: "995"
  number: 9f           # the item's number, or else its barcode
  barcode: f
  location: bca        # the home library, or else the holding library
  sublocation: e
  callNumber: k
  enumeration: lv
  withdrawn: {"0": '[1-9]\d*'}
  statuses:
    Missing: {"2": "4"}
    Lost: {"2": '[1-9]\d*'}
    On order: {o: '-\d+'}

withhold+: [995x]

fallbackRules:
  - {name: ItemPublicNote, fieldSpec: mfhd995u, statement: note, displayName: Public Note}

ignore:
  "955 999 U090 U099": Koha's own record data
  "995": circulation, acquisition and staff data of an item
