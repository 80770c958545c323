# The checks of corrections.csv that are not also warnings: a heading for each, and what to do about it.
# A warning goes to corrections.csv if its cause has a `field`, which is used where the reason names no tag.
isbn:
  title: An ISBN cannot be right
  advice: Compare it with the item. If the item prints it so, move it to 020 $z.
issn:
  title: An ISSN cannot be right
  advice: Compare it with the item. An incorrect ISSN belongs in 022 $y.
repeated-field:
  title: A field is repeated that may not be
  advice: Keep one, or move the other to its own tag, such as 246 or 700.
repeated-subfield:
  title: A subfield is repeated that may not be
  advice: Correct the code, or divide the field in two.
indicator:
  title: An indicator does not exist
  advice: Correct the indicator.
unknown-subfield:
  title: A subfield code does not exist
  advice: Correct the code. If it is a local one, add it to a marc-fields table in the profile.
fixed-code:
  title: A code in the leader or 008 does not exist
  advice: Correct the code.
relator:
  title: A relator code does not exist
  advice: Correct $4, or add the code to a roles table in the profile.
missing-source:
  title: $2 is missing where the indicator promises it
  advice: Name the source in $2, or change the indicator.
unpaired-880:
  title: An 880 or its partner is missing
  advice: Make the two $6 agree. If no record has its 880s, the export has left them out.
life-dates:
  title: A person's dates cannot be right
  advice: Compare $d with the authority record.
future-date:
  title: The date of publication is in the future
  advice: Compare it with the item.
