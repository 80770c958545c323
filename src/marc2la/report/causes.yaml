# The causes in problems.jsonl: a heading for each, and what to do about it.
unreadable:
  title: The record cannot be read
  advice: Export it again. If the file was cut short, transfer it again in binary mode.
mapping:
  title: A rule failed on the record
  advice: Run marc2la explain on the record. If a function of your own is named, mend it; otherwise report the record as a bug.
not-bibliographic:
  title: Not a MARC 21 bibliographic or holdings record
  advice: Leave authority records out of the export, and convert UNIMARC to MARC 21 first.
duplicate:
  title: Another record has the same 003 and 001
  advice: Nothing, if they are versions of one record. If they are different records, give each its own 001.
deleted:
  title: Deleted record
  advice: Nothing. Loading this run removes the record from a store.
deleted-at-source:
  title: Deleted in the OAI-PMH repository
  advice: To remove it from a store, put its 001 in a list for --deleted.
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
encoding:
  title: The encoding is wrong or damaged
  advice: Look at the diacritics in one of these records. Export as UTF-8 if you can.
structure:
  title: The record's structure was repaired
  advice: Look at one with marc2la explain, and mend the record in the catalogue if something is missing.
leader:
  title: The leader was repaired
  advice: Correct the leader in the catalogue, since it decides the record's supertype.
control-character:
  title: Control characters were removed
  advice: Remove them in the catalogue. They usually come from pasted text.
subfield-code:
  title: A subfield code is not valid
  advice: Correct the code in the catalogue.
not-a-record:
  title: Part of the input is not a record
  advice: Check that the count of records read is the count that you exported.
item-row:
  title: A row of the item table was not used
  advice: Check its holdings number, and that the holdings record is in the input.
mods:
  title: The MODS record has more than one principal name or title
  advice: Mark only one, or tie versions in other scripts together with altRepGroup.
no-title:
  title: The record has no title
  advice: Give it a 245 $a.
location:
  title: Unknown location code
  advice: Add the code and its name to the profile's location table.
language:
  title: Unknown language code
  advice: Correct 008/35-37 or 041, or add the code to a languages table in the profile.
coordinates:
  title: Unreadable coordinates
  advice: Write 034 $d to $g as hdddmmss or as decimal degrees.
link:
  title: A link is not a web address
  advice: Correct 856 $u, so that it starts with http://, https:// or ftp://.
worker:
  title: A worker was lost
  advice: Nothing is missing. If it happens often, use fewer jobs or more memory.
