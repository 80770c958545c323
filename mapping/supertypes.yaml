# yaml-language-server: $schema=schema.json
# A record has every supertype whose `when` holds and whose `unless` does not; a list holds if any member does.
# With none, leader/06 picks one by `fallbackFor`. The content record's class is the first of Set, LinguisticObject
# and VisualItem that its supertypes have. `dates` says what 008 gives the date and place of.
supertypes:
  - name: Books
    term: books
    contentType: textual_works
    fallbackFor: a
    when:
      - ldr[6-7] is aa | am
      - all: ["ldr[6-7] is ab | as", "008[21] is l | m"]
      - all: ["ldr[6-7] is ai", "008[21] is l"]
      - 006[0] is a
    examples:
      - {marc: "LDR 00000nam a2200000 a 4500", gives: Books}

  - name: JournalsAndPeriodicals
    term: journals
    contentType: textual_works
    when:
      - all: ["ldr[6-7] is ab | as", {not: "008[21] is l | n"}]
      - 006 matches ^s...[^n]
    unless: [760t contains newspaper, 830a contains newspaper]
    examples:
      - {marc: "LDR 00000nas a2200000 a 4500", gives: Journals and Periodicals}

  - name: Newspapers
    term: newspapers
    contentType: textual_works
    when:
      - all: ["ldr[6-7] is ab | as", "008[21] is n"]
      - 006 matches ^s...n
      - all: [["ldr[7] is b | s", "006[0] is s"], [760t contains newspaper, 830a contains newspaper]]
    examples:
      - {marc: ["LDR 00000nas a2200000 a 4500", "008 260101c19019999enkdr_n"], gives: Newspapers}

  - name: Broadsides
    term: broadsides
    contentType: textual_works
    when:
      - 300a contains broadside
      - all: [300a contains sheet, 500a contains broadsheet | broadside | broad-side]
      - 655a contains broadside
    examples:
      - {marc: "300 __ $a1 broadside", gives: Broadsides}

  - name: DissertationsAndTheses
    term: theses
    contentType: textual_works
    dates: creation
    when:
      all: ["ldr[6] is a | t", ["008[24-27] contains m", 502a exists]]
    examples:
      - {marc: "502 __ $aThesis (M.A.)", gives: Dissertations and Theses}

  - name: ArchivalAndManuscriptMaterials
    term: archival_materials
    class: Set
    contentType: collection
    dates: collection
    fallbackFor: [d, f, p, t]
    when: ["ldr[6] is d | f | p | t", "006[0] is d | f | p | t", 655a contains manuscript]
    examples:
      - {marc: "LDR 00000npc a2200000 a 4500", gives: [Archival and Manuscript Materials, Set]}

  - name: Kits
    term: kits
    contentType: [objects, collection]
    dates: creation
    fallbackFor: o
    when:
      - ldr[6] is o
      - all: ["ldr[6] is r", "008[33] is b"]
      - 006[0] is o
    examples:
      - {marc: "LDR 00000nom a2200000 a 4500", gives: [Kits, LinguisticObject]}

  - name: Maps
    term: maps
    contentType: [cartographic_works, visual_works]
    fallbackFor: e
    when: ["ldr[6] is e | f", "006[0] is e | f", "007[0] is a"]
    unless:
      - all: ["ldr[6] is e | f", "008[25] is d | e"]
      - 006 matches ^[ef].{7}[de]
      - 007[0-1] is ad
      - 650av contains atlas | globe
      - 655a contains atlas | globe
    examples:
      - {marc: "LDR 00000nem a2200000 a 4500", gives: [Maps, Cartographic Works]}

  - name: Atlases
    term: atlases
    contentType: [cartographic_works, textual_works]
    when:
      - all: ["ldr[6] is e | f", "008[25] is e"]
      - 006 matches ^[ef].{7}e
      - 007[0-1] is ad
      - 650v contains atlas
      - 655a contains atlas
    examples:
      - {marc: ["LDR 00000nem a2200000 a 4500", "007 ad"], gives: Atlases}

  - name: Globes
    term: globes
    contentType: [cartographic_works, objects]
    dates: creation
    when:
      - all: ["ldr[6] is e | f", "008[25] is d"]
      - 006 matches ^[ef].{7}d
      - 007[0] is d
      - 655a contains globe
    examples:
      - {marc: ["LDR 00000nem a2200000 a 4500", "007 dc"], gives: Globes}

  - name: GeospatialData
    term: geospatial_data
    contentType: [cartographic_works, datasets]
    when:
      - all: ["ldr[6] is e", "008[29] is s"]
      - 007[0] is r
      - 336a is cartographic dataset
      - 336b is crd
      - 655a contains geospatial
    examples:
      - {marc: "336 __ $bcrd", gives: Geospatial Data}

  - name: DataAndFiles
    term: data_and_files
    contentType: datasets
    when: [336a is computer dataset, 336b is cod, 655a is data sets]
    unless: [336a is cartographic dataset, 336b is crd, 655a contains geospatial, 655a is text corpora]
    examples:
      - {marc: "336 __ $acomputer dataset", gives: Data and Files}

  - name: ImageData      # the crosswalk tells it by a local code alone; see the yale profile
    term: image_data
    contentType: [datasets, visual_works]
    dates: creation

  - name: TextualData
    term: textual_data
    contentType: [datasets, textual_works]
    when: 655a is text corpora
    examples:
      - {marc: "655 _7 $aText corpora.$2lcgft", gives: Textual Data}

  - name: SoftwareApplications
    term: software
    contentType: software
    fallbackFor: m
    when: ldr[6] is m
    unless: 336a is computer dataset | computer datasets
    examples:
      - {marc: "LDR 00000nmm a2200000 a 4500", gives: Software Applications}

  - name: Databases
    term: databases
    contentType: software
    when:
      all: ["ldr[6-7] is ai", "008[21] is d | w"]
    examples:
      - {marc: ["LDR 00000nai a2200000 a 4500", "008 260101c20019999dcukr_d"], gives: Databases}

  - name: Music
    term: music
    contentType: audio_works
    fallbackFor: j
    when: ["ldr[6] is j", "006[0] is j"]
    examples:
      - {marc: "LDR 00000njm a2200000 a 4500", gives: [Music, Audio Works]}

  - name: Sound
    term: sound
    contentType: audio_works
    fallbackFor: i
    when: ["ldr[6] is i", "006[0] is i", "007[0] is s"]
    examples:
      - {marc: "LDR 00000nim a2200000 a 4500", gives: Sound}

  - name: NotatedMusic
    term: notated_music
    contentType: notated_music
    fallbackFor: c
    when: ["ldr[6] is c | d", "006[0] is c | d", 336a is notated music, 336b is ntm]
    examples:
      - {marc: "LDR 00000ncm a2200000 a 4500", gives: Notated Music}

  - name: NotatedMovement
    term: notated_movement
    contentType: notated_music
    when: 650a contains movement notation
    examples:
      - {marc: "650 _0 $aMovement notation.", gives: Notated Movement}

  - name: MotionPictures
    term: motion_pictures
    contentType: moving_images
    fallbackFor: g
    when:
      - all: ["ldr[6] is g", "008[33] is m | v"]
      - 006 matches ^g.{15}[mv]
      - 007[0-1] is gc | gd | gf | go
      - 007[0] is m
    examples:
      - {marc: ["LDR 00000ngm a2200000 a 4500", "007 mr"], gives: [Motion Pictures, Moving Images]}

  - name: Slides
    term: slides
    class: VisualItem
    contentType: visual_works
    dates: creation
    when:
      - all: ["ldr[6] is g", "008[33] is p | s | t"]
      - 006 matches ^g.{15}[pst]
      - 007[0-1] is gs | gt
    examples:
      - {marc: ["LDR 00000ngm a2200000 a 4500", "007 gs"], gives: [Slides, VisualItem]}

  - name: Collages
    term: collages
    class: VisualItem
    contentType: visual_works
    dates: creation
    when:
      all:
        - ["ldr[6] is k", "006[0] is k"]
        - &collage ["007[0-1] is kc", 300a contains collage, 655a contains collage]
    examples:
      - {marc: ["LDR 00000nkm a2200000 a 4500", "007 kc"], gives: Collages}

  - name: Drawings
    term: drawings
    class: VisualItem
    contentType: visual_works
    dates: creation
    when:
      all:
        - ["ldr[6] is k", "006[0] is k"]
        - ["007[0-1] is kd | kl", 300a contains drawing, 650v contains drawing, 655a contains drawings]
    examples:
      - {marc: ["LDR 00000nkm a2200000 a 4500", "300 __ $a1 drawing"], gives: Drawings}

  - name: Paintings
    term: paintings
    class: VisualItem
    contentType: visual_works
    dates: creation
    when: &painting ["007[0-1] is ke", 300a contains painting, 655a contains painting]
    examples:
      - {marc: ["LDR 00000nkm a2200000 a 4500", "007 ke"], gives: Paintings}

  - name: Photographs
    term: photographs
    class: VisualItem
    contentType: visual_works
    dates: creation
    when: &photograph
      - 007[0-1] is kf | kg | kh | kr | kv
      - 300a contains photograph
      - 650v contains photograph
      - 655a matches photo(?!play|cop)
    examples:
      - {marc: ["LDR 00000nkm a2200000 a 4500", "007 kh"], gives: Photographs}

  - name: Posters
    term: posters
    class: VisualItem
    contentType: visual_works
    dates: creation
    when: &poster ["007[0-1] is kk", 300a contains poster, 650v contains posters, 655a contains posters]
    examples:
      - {marc: ["LDR 00000nkm a2200000 a 4500", "300 __ $a1 poster"], gives: Posters}

  - name: Prints
    term: prints
    class: VisualItem
    contentType: visual_works
    dates: creation
    when: &print
      - 007[0-1] is kj | ks
      - 300a matches \bprints?\b
      - 655a contains lithograph
      - all: [655a contains posters, {not: 655a contains photo}]
    examples:
      - {marc: ["LDR 00000nkm a2200000 a 4500", "300 __ $a1 print"], gives: [Prints, Visual Works]}

  - name: Pictures
    term: pictures
    class: VisualItem
    contentType: visual_works
    dates: creation
    fallbackFor: k
    when:
      - ldr[6] is k
      - 006[0] is k
      - 007[0] is k
      - 336a is still image
      - 336b is sti
      - 650v contains pictorial works | caricatures and cartoons | charts, diagrams | illustrations | in art | portraits
    unless: [*collage, *painting, *photograph, *poster, *print]
    examples:
      - {marc: "LDR 00000nkm a2200000 a 4500", gives: [Pictures, VisualItem]}

  - name: Models
    term: models
    contentType: objects
    dates: creation
    when:
      - all: ["ldr[6] is r", "008[33] is d | q"]
      - 006 matches ^r.{15}[dq]
    examples:
      - {marc: "006 r_______________q_", gives: Models}

  - name: Realia
    term: realia
    contentType: objects
    dates: creation
    fallbackFor: r
    when:
      - all: ["ldr[6] is r", "008[33] is r | z"]
      - 006 matches ^r.{15}[arz]
    examples:
      - {marc: "LDR 00000nrm a2200000 a 4500", gives: Realia}

  - name: ToysAndGames
    term: toys_and_games
    contentType: objects
    dates: creation
    when:
      - all: ["ldr[6] is r", "008[33] is g | w"]
      - 006 matches ^r.{15}[gw]
      - 655a contains games
    examples:
      - {marc: "655 _7 $aBoard games.$2lcgft", gives: Toys and Games}
