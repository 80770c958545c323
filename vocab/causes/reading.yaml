# Causes in problems.jsonl: a heading for each, and what to do about it.
unreadable:
  title: The record cannot be read
  advice: Export it again. If the file was cut short, transfer it again in binary mode.
not-bibliographic:
  title: Not a bibliographic or holdings record that can be read
  advice: Leave such records out of the export. MARC 21 authority records go with --authorities.
deleted-at-source:
  title: Deleted in the OAI-PMH repository
  advice: To remove it from a store, put its 001 in a list for --deleted.
encoding:
  title: The encoding is wrong or damaged
  field: ""
  advice: Look at the diacritics in one of these records. Export as UTF-8 if you can.
structure:
  title: The record's structure was repaired
  field: ""
  advice: Look at one with marc2la explain, and mend the record in the catalogue if something is missing.
leader:
  title: The leader was repaired
  field: "leader"
  advice: Correct the leader in the catalogue, since it decides the record's supertype.
control-character:
  title: Control characters were removed
  field: ""
  advice: Remove them in the catalogue. They usually come from pasted text.
subfield-code:
  title: A subfield code is not valid
  field: ""
  advice: Correct the code in the catalogue.
not-a-record:
  title: Part of the input is not a record
  advice: Check that the count of records read is the count that you exported.
superseded:
  title: An earlier version or a draft of a record
  advice: Nothing, if the export has the record's present version too.
