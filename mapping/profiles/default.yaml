# yaml-language-server: $schema=../schema.json
# The profile for any library. Every other profile is laid over this one.
version: 1

patterns: linked-art   # where the crosswalk uses a pattern that Linked Art 1.0 lacks, take the nearest valid one
systemNumberPrefix: {bib: "", holdings: "", item: ""}

include:
  - ../supertypes.yaml
  - ../ignore.yaml
  - ../holdings.yaml
  - ../headings.yaml
  - ../identity.yaml
  - ../rules/names.yaml
  - ../rules/dois.yaml
  - ../rules/identifiers.yaml
  - ../rules/images.yaml
  - ../rules/holdings.yaml
  - ../rules/publication.yaml
  - ../rules/imprint-dates.yaml
  - ../rules/agents.yaml
  - ../rules/subjects.yaml
  - ../rules/linking-entries.yaml
  - ../rules/works.yaml
  - ../rules/content-notes.yaml
  - ../rules/carrier-notes.yaml
  - ../rules/numbers.yaml
  - ../rules/serials.yaml
  - ../rules/subject-notes.yaml
  - ../rules/making-notes.yaml
  - ../rules/physical-notes.yaml
  - ../rules/holdings-notes.yaml
  - ../rules/measures.yaml
  - ../rules/rights.yaml
  - ../rules/history.yaml
