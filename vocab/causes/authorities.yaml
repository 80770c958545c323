bad-authority:
  title: An authority record is damaged or cannot be used
  advice: Mend the record, or download the file again. Headings that would have matched it may be left unlinked.
not-an-authority:
  title: A museum's objects were passed over
  advice: Nothing. Only its people, groups, places and types serve as authorities.
