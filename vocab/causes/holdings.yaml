# Causes in problems.jsonl: a heading for each, and what to do about it.
duplicate:
  title: Another record has the same 003 and 001
  advice: Nothing, if they are versions of one record. If they are different records, give each its own 001.
shared-number:
  title: Different books have the same 001
  field: "001"
  advice: >-
    Both were converted. Add the 001 to sharedNumbers in the profile, so that an update that has only one of them
    finds the right one.
wrong-profile:
  title: The profile does not fit the export
  advice: >-
    Run marc2la init on the export, or name the profile that the warning gives. Until then, items are lost and
    suppressed records are published.
unread-mark:
  title: Published although it seems to be suppressed
  advice: Do not load this run. Convert again with that system's profile, which leaves these out.
unread-items:
  title: Items in a bib that has holdings records
  advice: "If they are copies that the holdings records lack, set itemField: {besideHoldings: true} in the profile."
bound-with:
  title: Too many bibs in one volume
  field: "014"
  advice: Check the holdings record's 014 fields; only those that name a bib bound in the volume should be all digits.
repetition:
  title: Too much to repeat on every copy
  advice: >-
    Nothing. The first copy has all of the notes, links and call numbers, and the content has the whole title. To give
    each copy its own, move them to its holdings record or item.
deleted:
  title: Deleted record
  advice: Nothing. Loading this run removes the record from a store.
deleted-holdings:
  title: Deleted holdings record
  advice: To update a store, export its bib together with the holdings that it still has.
suppressed:
  title: Suppressed record
  advice: Nothing, unless it should be public; the profile's suppressWhen decides.
withdrawn:
  title: Withdrawn or suppressed holdings
  advice: Nothing, unless they should be public; the location table's status column and the profile's itemField decide.
withdrawn-item:
  title: Some items are withdrawn
  advice: Nothing. The record's other items were converted.
no-bib:
  title: Holdings with no bib
  advice: Export the bib that 004 names, with all of its holdings, in the same run.
no-holdings:
  title: Bib with no holdings
  advice: "Export its holdings too, or set holdings: {required: false} in the profile."
no-location:
  title: Holdings with no usable 852
  advice: Give the holdings record a location in 852 $b.
bib-skipped:
  title: Holdings of a bib that was not converted
  advice: See the problem that is reported for the bib.
item-row:
  title: A row of the item table was not used
  advice: Check its holdings number, and that the holdings record is in the input.
location:
  title: Unknown location code
  field: "852"
  advice: Add the code and its name to the profile's location table.
link:
  title: A link is not a web address
  field: "856"
  advice: Correct 856 $u, so that it starts with http://, https:// or ftp://.
