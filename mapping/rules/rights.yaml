# yaml-language-server: $schema=../schema.json
# Licences as data. vocab/rights.csv gives each licence one address, however a record writes it.
fallbackRules:
  - name: Licence
    fieldSpec: &terms [506afu, 540afu, 542fnu, "856|*0|r[has r]", "856|*1|r[has r]", "856|*_|r[has r]"]
    when: &has_an_address
      - 506afu matches creativecommons|rightsstatements
      - 540afu matches creativecommons|rightsstatements
      - 542fnu matches creativecommons|rightsstatements
      - 856r exists
    match:
      "35": ^$         # not of a part, or of one library's copy
      class: ^(?!Set)  # Linked Art gives a Set no rights
      text: >-
        (?x) ^ (?!.*\.org/\w+/([a-z-]+/\d\.\d).*\.org/\w+/(?!\1)[a-z-]+/\d\.\d)
        .*? \b(creativecommons\.org/(licenses|publicdomain)|rightsstatements\.org/(vocab|page))/
        (?P<code>[a-z-]+/\d\.\d) (?!/(?!deed|legalcode)[a-z]{2})
    lookUp: {rights: $(code)}
    make:
      subject_to:
        - type: Right
          _label: $(rights.label)
          classified_as: [{id: $(rights.address), type: Type, _label: $(rights.label)}]
    examples:
      - marc: "540 __ $aFree to reuse.$uhttp://creativecommons.org/licenses/by/4.0/deed.de"
        makes:
          subject_to:
            - type: Right
              _label: CC BY 4.0
              classified_as: [{id: "https://creativecommons.org/licenses/by/4.0/", type: Type, _label: CC BY 4.0}]
      - marc: "856 40 $uhttps://example.org/1$rhttps://rightsstatements.org/page/InC/1.0/?language=en"
        makes:
          subject_to:
            - type: Right
              _label: In Copyright
              classified_as: [{id: "http://rightsstatements.org/vocab/InC/1.0/", type: Type, _label: In Copyright}]
      - {marc: "540 __ $3Maps$uhttps://creativecommons.org/licenses/by/4.0/", makes: {}}
      - marc: "540 __ $aText: creativecommons.org/licenses/by/4.0/; maps: creativecommons.org/licenses/by-nc/4.0/"
        makes: {}
      - {marc: ["LDR 00000npc a2200000 a 4500", "540 __ $uhttps://creativecommons.org/licenses/by/4.0/"], makes: {}}

  - name: LicenceOfOneCountry
    fieldSpec: *terms
    when: *has_an_address
    match:
      "35": ^$
      class: ^(?!Set)
      text: \bcreativecommons\.org/licenses/(?P<code>[a-z-]+/[123]\.\d)/(?P<port>[a-z]{2}|igo|scotland)\b
    lookUp: {rights: $(code)}
    make:
      subject_to:
        - type: Right
          _label: $(rights.label) ($(port))
          classified_as: [{id: $(rights.address)$(port)/, type: Type, _label: $(rights.label) ($(port))}]
    examples:
      - marc: "542 1_ $uhttps://creativecommons.org/licenses/by/3.0/de/legalcode"
        makes:
          subject_to:
            - type: Right
              _label: CC BY 3.0 (de)
              classified_as: [{id: "https://creativecommons.org/licenses/by/3.0/de/", type: Type, _label: CC BY 3.0 (de)}]
