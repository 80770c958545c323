# yaml-language-server: $schema=../schema.json
# These rules come before the one for all standard numbers, which then leaves a DOI alone.
fallbackRules:
  - name: Doi
    fieldSpec: 024a[2 == doi]
    match: {a: '(^|doi: ?|doi\.org/)(?P<doi>10\.\d{4,9}/\S+?)\.?$'}
    make: &doi
      identified_by: [{type: Identifier, content: $(doi), classified_as: [term: doi]}]
    examples:
      - marc: "024 7_ $ahttps://doi.org/10.5555/salt.1$2doi"
        makes:
          identified_by: [{type: Identifier, content: 10.5555/salt.1, classified_as: [term: doi]}]

  - name: DoiOfLink
    fieldSpec: ["856|*0|u", "856|*1|u", "856|*_|u", "856|*8|u"]
    when: 856u contains doi.org/10.
    each: u
    match:
      u: '//(dx\.|www\.)?doi\.org/(?P<doi>10\.\d{4,9}/[^\s?#%&]+?)\.?$'
      "3": ^\D*$   # not one volume's
      3yz: >-
        (?x) ^ (?!.*\b(contents|description|summary|abstract|sample|excerpt|cover|review|finding[ ]aid|related
        |supplement\w*|appendi\w+|data(set)?|errat\w+|chapter|inhalt\w*|rezension)\b)
    make: *doi
    examples:
      - marc: "856 40 $uhttps://dx.doi.org/10.5555/salt.1"
        makes:
          identified_by: [{type: Identifier, content: 10.5555/salt.1, classified_as: [term: doi]}]
      - {marc: "856 42 $uhttps://doi.org/10.5555/review.2", makes: {}}
      - {marc: "856 41 $3Table of contents$uhttps://doi.org/10.5555/salt.toc", makes: {}}
