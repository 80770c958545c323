# yaml-language-server: $schema=../schema.json
# Links that a viewer can use. These rules come before the one for all links, which then leaves them alone.
fallbackRules:
  - name: IiifManifest
    fieldSpec: [8563quy, mfhd8563quy]
    target: carrier
    when: &names_a_manifest [8563quy matches iiif|manifest, mfhd8563quy matches iiif|manifest]
    trimPunctuation: true
    each: u
    match:
      u: &no_viewer ^(?!.*[?#&](manifest|iiif-content)=|.*/info\.json)   # not a viewer's page, or one image's service
      u3qy: >-
        (?x) iiif\S*/manifest(\.json)?/?(\s|\?|$) | /manifest\.json(\s|\?|$) | iiif\S*/manifests?/\S | iiif\.io/api/presentation
        | iiif[ -](presentation[ ])?(api[ ])?(v?\d\S*[ ])?manifest | manifeste?[ ]\(?iiif
        | ^\S+/manifests?(/\d+)?$ | ^iiif:?[ ]\S+\.json$ | \.json[ ]iiif$ | ^(iiif[ ]\S+/manifest|\S+/manifest[ ]iiif)$
      q: ^(?P<format>application/[\w.+-]+)?
    make: &manifest
      subject_of:
        - type: LinguisticObject
          _label: Text of IIIF Manifest
          digitally_carried_by:
            - type: DigitalObject
              _label: IIIF Manifest
              identified_by: [{type: Name, content: $3y, classified_as: [term: display_title]}]
              access_point: [{id: $u, type: DigitalObject}]
              format: $(format)
              conforms_to: [{id: "http://iiif.io/api/presentation/", type: InformationObject}]
    examples:
      - marc: 856 41 $uhttps://example.org/iiif/12/manifest$qapplication/ld+json
        makes:
          subject_of:
            - type: LinguisticObject
              _label: Text of IIIF Manifest
              digitally_carried_by:
                - type: DigitalObject
                  _label: IIIF Manifest
                  access_point: [{id: "https://example.org/iiif/12/manifest", type: DigitalObject}]
                  format: application/ld+json
                  conforms_to: [{id: "http://iiif.io/api/presentation/", type: InformationObject}]
      - {marc: "856 41 $3Ship's manifest$uhttps://example.org/12/manifest", makes: {}}
      - {marc: "856 41 $uhttps://example.org/view?manifest=https://example.org/iiif/12/manifest.json", makes: {}}

  - name: IiifManifestByFormat
    fieldSpec: ["8563quy[q == iiif]", "mfhd8563quy[q == iiif]"]
    target: carrier
    when: *names_a_manifest
    trimPunctuation: true
    each: u
    match: {u: *no_viewer, q: ^(?P<format>)}
    make: *manifest
    examples:
      - marc: 856 41 $qIIIF$uhttps://example.org/12
        makes:
          subject_of:
            - type: LinguisticObject
              _label: Text of IIIF Manifest
              digitally_carried_by:
                - type: DigitalObject
                  _label: IIIF Manifest
                  access_point: [{id: "https://example.org/12", type: DigitalObject}]
                  conforms_to: [{id: "http://iiif.io/api/presentation/", type: InformationObject}]

  - name: Thumbnail
    fieldSpec: 8563quyz
    when: &names_an_image 8563uyz matches thumb|cover|couverture|umschlag|vorschaubild
    each: u
    match:
      class: ^(?!VisualItem)
      <<: &small_image
        3uyz: thumb(nail)?s?(\b|_)|\bcover(bild)?\b|\bcovers?[/.]|couverture|umschlagbild|vorschaubild
        text: \.(jpe?g|png|gif|webp)(\s|\?|$)|\bimage/\w|^(thumbnail|cover)( image)?\W*:|\s(thumbnail|cover image)\W*$
        u: ^(?!.*\.(pdf|html?)\b)
        q: ^(?P<format>image/[\w.+-]+)?
    make: &representation
      representation:
        - type: VisualItem
          identified_by: [{type: Name, content: $3y, classified_as: [term: display_title]}]
          digitally_shown_by:
            - type: DigitalObject
              classified_as: [term: digital_image]
              format: $(format)
              access_point: [{id: $u, type: DigitalObject}]
    examples:
      - marc: 856 42 $3Cover image$uhttps://example.org/12.jpg$qimage/jpeg
        makes:
          representation:
            - type: VisualItem
              identified_by: [{type: Name, content: Cover image, classified_as: [term: display_title]}]
              digitally_shown_by:
                - type: DigitalObject
                  classified_as: [term: digital_image]
                  format: image/jpeg
                  access_point: [{id: "https://example.org/12.jpg", type: DigitalObject}]
      - {marc: 856 42 $3Cover$uhttps://example.org/12/cover.pdf, makes: {}}
      - {marc: 856 41 $uhttps://example.org/discover/12.jpg, makes: {}}

  - name: ThumbnailOfImage   # an image cannot have a representation, so its carriers do
    fieldSpec: 8563quyz
    target: carrier
    when: *names_an_image
    each: u
    match: {class: ^VisualItem, <<: *small_image}
    make: *representation
    examples:
      - marc: ["LDR 00000nkm a2200000 a 4500", 856 42 $3Thumbnail$uhttps://example.org/12/small]
        makes:
          representation:
            - type: VisualItem
              identified_by: [{type: Name, content: Thumbnail, classified_as: [term: display_title]}]
              digitally_shown_by:
                - type: DigitalObject
                  classified_as: [term: digital_image]
                  access_point: [{id: "https://example.org/12/small", type: DigitalObject}]
