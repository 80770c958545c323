# Causes in problems.jsonl: a heading for each, and what to do about it.
mapping:
  title: A rule failed on the record
  advice: Run marc2la explain on the record. If a function of your own is named, mend it; otherwise report the record as a bug.
mods:
  title: The MODS record has more than one principal name or title
  field: ""
  advice: Mark only one, or tie versions in other scripts together with altRepGroup.
no-title:
  title: The record has no title
  field: "245"
  advice: Give it a 245 $a.
language:
  title: Unknown language code
  field: "008/041"
  advice: Correct 008/35-37 or 041, or add the code to a languages table in the profile.
two-languages:
  title: A language code disagrees with the record's words
  field: "008"
  advice: Correct 008/35-37 or 546, or move the original's code in 041 to $h. Until then that code is not published.
coded-date:
  title: The dates in 008 cannot be right
  field: "008"
  advice: Correct 008/06-14. Until then the date of 260 or 264 is used.
collapsed-008:
  title: An 008 has lost some of its blanks
  field: "008"
  advice: >-
    Export the records again, in a way that keeps runs of spaces. Until then the codes after the dates are out of place.
coded-country:
  title: The country in 008 does not fit the imprint
  field: "008"
  advice: >-
    Check that 008/15-17 has the MARC code of the first place. The code was not published. If a right one was taken for
    an ISO code, add the imprint's town to its signs in the iso-countries table.
coordinates:
  title: Unreadable coordinates
  field: "034"
  advice: Write 034 $d to $g as hdddmmss or as decimal degrees.
