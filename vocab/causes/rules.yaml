# Causes in problems.jsonl that come of a profile's own rules.
property:
  title: A rule made a property that its target cannot have
  advice: Give the rule a narrower target, such as physical, or a condition under when.
not-a-number:
  title: A rule found no number where it needs one
  field: ""
  advice: Correct the field, or have the rule's pattern take only the digits. A comma before three digits is not read.
