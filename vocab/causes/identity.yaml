# Causes in problems.jsonl: a heading for each, and what to do about it.
identifier:
  title: An identifier conflicts with its heading, and was not used
  field: "$0"
  advice: Correct $0 or $1 in the catalogue. If two such headings are one thing after all, say so in review.csv.
decision:
  title: A row of the decisions table was not used
  advice: Write the kind, the heading, same or different, and the other heading or an IRI. Spell headings as review.csv does.
ambiguous-link:
  title: A linking entry finds several records
  field: ""
  advice: Give it a $w that only one record has, or remove the duplicate record. Until then it is a statement.
identity-off:
  title: The profile turns this evidence off
  advice: Turn it on under identity in a profile of your own, or leave the option out.
