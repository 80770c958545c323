# yaml-language-server: $schema=schema.json
# The kind of heading in each tag.
headings:
  X00: person
  X10: organization
  X11: meeting
  X30: title
  "240": title
  "440": title
  "647": event
  "648": period
  "650": topic
  "651": place
  "655": genre
  "662": hierarchy
  "740": title
  "751": place
  "752": hierarchy

# Whether a $0 at the end of a subdivided heading is the whole string's. Many systems put the main heading's there.
identity: {numbersForWholeStrings: false}
