# yaml-language-server: $schema=schema.json
# A record has every supertype whose `when` holds and whose `unless` does not; a list holds if any member does.
# With none, leader/06 picks one by `fallbackFor`. The content record's class is the first that its supertypes have
# of: Set, that of the supertype which leader/06 would pick, LinguisticObject and VisualItem. So the supertypes of
# other classes all ask for a leader. `dates` says what 008 gives the date and place of, unless 26X says otherwise.
supertypes:
  - name: Books
    term: books
    contentType: textual_works
    fallbackFor: a
    when:
      - ldr[6-7] is aa | am
      - all: ["ldr[6-7] is ab | as", "008[21] is l | m"]
      - all: ["ldr[6-7] is ai", "008[21] is l"]
      - all: ["ldr[6-7] is ac | ad", {not: 300a contains broadside}]
      - all: ["006[0] is a", "ldr[6] is m", {not: ["008[26] is a | c | e", 336a contains dataset, 336b is cod | crd]}]
    examples:
      - {marc: "LDR 00000nam a2200000 a 4500", gives: Books}

  - name: JournalsAndPeriodicals
    term: journals
    contentType: textual_works
    when:
      - all: ["ldr[6-7] is ab | as", {not: "008[21] is d | l | n | w"}]
      - all: ["ldr[6-7] is ai", "008[21] is g | j | p | s"]
      - all: ["006 matches ^s...[^dlnw]", {not: "ldr[7] is i"}]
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
      all: ["ldr[6] is a | t", ["008[24-27] contains m", 502ab exists]]
    examples:
      - {marc: "502 __ $aThesis (M.A.)", gives: Dissertations and Theses}

  - name: ArchivalAndManuscriptMaterials
    term: archival_materials
    class: Set
    contentType: collection
    dates: collection
    fallbackFor: p
    when:
      - all: ["ldr[6] is p", {not: &one_piece {all: ["ldr[7] is d", '300a matches ^\W*1 (item|letter|leaf|sheet|page)']}}]
      - all: ["ldr[6] is d | f | t", "ldr[7] is c"]
      - all:   # a subunit may be one letter or one song
          - ldr[6-7] is dd | fd | td
          - '300af matches \b(box|folder|linear|cubic|items|letters|pieces|volumes|documents|manuscripts)'
    examples:
      - {marc: "LDR 00000npc a2200000 a 4500", gives: [Archival and Manuscript Materials, Set]}

  - name: ScoreAndMapManuscripts
    term: manuscripts
    dates: creation
    when: ldr[6] is d | f
    examples:
      - {marc: "LDR 00000ndm a2200000 a 4500", gives: [Manuscripts, Notated Music, LinguisticObject]}

  - name: TextManuscripts
    term: manuscripts
    contentType: textual_works
    dates: creation
    fallbackFor: t
    when: ["ldr[6] is t", {all: ["ldr[6] is p", *one_piece]}]
    examples:
      - {marc: "LDR 00000ntm a2200000 a 4500", gives: [Textual Works, LinguisticObject]}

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
      - 650v is atlases
      - 655a matches \b(atlas|globe)
    examples:
      - {marc: "LDR 00000nem a2200000 a 4500", gives: [Maps, Cartographic Works]}

  - name: Atlases
    term: atlases
    contentType: [cartographic_works, textual_works]
    when:
      - all: ["ldr[6] is e | f", ["008[25] is e", 650v is atlases, 655a contains atlas]]
      - 006 matches ^[ef].{7}e
      - 007[0-1] is ad
    examples:
      - {marc: ["LDR 00000nem a2200000 a 4500", "007 ad"], gives: Atlases}

  - name: Globes
    term: globes
    contentType: [cartographic_works, objects]
    dates: creation
    when:
      - all: ["ldr[6] is e | f", ["008[25] is d", 655a contains globe]]
      - 006 matches ^[ef].{7}d
      - 007[0] is d
    examples:
      - {marc: ["LDR 00000nem a2200000 a 4500", "007 dc"], gives: Globes}

  - name: GeospatialData
    term: geospatial_data
    contentType: [cartographic_works, datasets]
    when:
      - all: ["ldr[6] is e", "008[29] is s"]
      - all: ["007[0] is r", "007[0] is c"]
      - 336a is cartographic dataset
      - 336b is crd
      - 655a contains geospatial
    examples:
      - {marc: "336 __ $bcrd", gives: Geospatial Data}

  - name: DataAndFiles
    term: data_and_files
    contentType: datasets
    when: [336a is computer dataset, 336b is cod, 655a is data sets, &data {all: ["ldr[6] is m", "008[26] is a | c"]}]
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
      - {marc: "655 _7 $aText corpora.$2lcgft", gives: Data}

  - name: UpdatingWebsites
    term: websites
    contentType: textual_works
    when: &website
      - all: ["ldr[6-7] is ai | as", "008[21] is h | w"]
      - all: ["ldr[6-7] is ai", "008[23] is o | s", {not: "008[21] is d | g | j | l | n | p | r | s"}]
      - all: ["ldr[6] is m", "008[26] is j", {not: "006 matches ^s...d"}]
      - 006 matches ^s...[hw]
    examples:
      - {marc: ["LDR 00000nai a2200000 a 4500", "008 260101c20019999dcukr_w"], gives: [Websites, Textual Works]}

  - name: Databases
    term: databases
    contentType: datasets
    when: &database
      - all: ["ldr[6-7] is ai | as", "008[21] is d | r"]
      - all: ["ldr[6] is m", ["008[26] is e", {all: ["ldr[7] is i", {not: *website}, {not: "008[26] is b | g"}]}]]
      - 006 matches ^s...[dr]
    examples:
      - {marc: ["LDR 00000nai a2200000 a 4500", "008 260101c20019999dcukr_d"], gives: [Databases, Datasets]}

  - name: OtherComputerFiles   # older rules gave leader/06 m to any text or picture that is read on a screen
    term: data_and_files
    when:
      all:
        - &no_program
          all:
            - ldr[6] is m
            - ["006[0] is a | s", "007[0-1] is cr", "008[26] is d | h", 336ab exists, 502ab exists, 533a exists]
            - not: ["008[26] is b | g", 336a contains program, 336b is cop]
        - not: [*website, *database]
    examples:
      - {marc: ["LDR 00000nmm a2200000 a 4500", "533 __ $aElectronic reproduction."], gives: Data and Files}

  - name: SoftwareApplications
    term: software
    contentType: software
    fallbackFor: m
    when: ldr[6] is m
    unless: [336a is computer dataset | computer datasets, 336b is cod, *data, *website, *database, *no_program]
    examples:
      - {marc: "LDR 00000nmm a2200000 a 4500", gives: Software Applications}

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
    when: ["ldr[6] is i", "006[0] is i", {all: ["007[0] is s", {not: "ldr[6] is g"}]}]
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
    when: [336a is notated movement, 336b is ntv]
    examples:
      - {marc: "336 __ $anotated movement", gives: Notated Movement}

  - name: MotionPictures
    term: motion_pictures
    contentType: moving_images
    fallbackFor: g
    when:
      - all: ["ldr[6] is g", "008[33] is m | v"]
      - all: ["ldr[6] is g", "007[0] is v"]
      - 006 matches ^g.{15}[mv]
      - 007[0] is m
    examples:
      - {marc: ["LDR 00000ngm a2200000 a 4500", "007 mr"], gives: [Motion Pictures, Moving Images]}

  - name: StillFilmstrips
    term: filmstrips
    class: VisualItem
    contentType: visual_works
    when:
      all: ["ldr[6] is g | o", ["008[33] is f", "007[0-1] is gc | gd | gf | go"]]
    examples:
      - {marc: ["LDR 00000ngm a2200000 a 4500", "007 go"], gives: [Filmstrips, VisualItem]}

  - name: Slides
    term: slides
    class: VisualItem
    contentType: visual_works
    dates: creation
    when:
      all: ["ldr[6] is g | k | o | p", ["008[33] is p | s | t", "006 matches ^g.{15}[pst]", "007[0-1] is gs | gt"]]
    examples:
      - {marc: ["LDR 00000ngm a2200000 a 4500", "007 gs"], gives: [Slides, VisualItem]}

  - name: Collages
    term: collages
    class: VisualItem
    contentType: visual_works
    dates: creation
    when:
      all:
        - &visual ldr[6] is k | o | p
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
        - *visual
        - &drawing ["007[0-1] is kd | kl", 300a contains drawing, 655a contains drawings]
    examples:
      - {marc: ["LDR 00000nkm a2200000 a 4500", "300 __ $a1 drawing"], gives: Drawings}

  - name: Paintings
    term: paintings
    class: VisualItem
    contentType: visual_works
    dates: creation
    when:
      all:
        - *visual
        - &painting ["007[0-1] is ke", 300a contains painting, 655a contains painting]
    examples:
      - {marc: ["LDR 00000nkm a2200000 a 4500", "007 ke"], gives: Paintings}

  - name: Photographs
    term: photographs
    class: VisualItem
    contentType: visual_works
    dates: creation
    when:
      all:
        - *visual
        - &photograph ["007[0-1] is kg | kh | kr | kv", 300a contains photograph, "655a matches photo(?!play|cop|mech)"]
    examples:
      - {marc: ["LDR 00000nkm a2200000 a 4500", "007 kh"], gives: Photographs}

  - name: Posters
    term: posters
    class: VisualItem
    contentType: visual_works
    dates: creation
    when:
      all:
        - *visual
        - &poster ["007[0-1] is kk", 300a contains poster, 655a contains posters]
    examples:
      - {marc: ["LDR 00000nkm a2200000 a 4500", "300 __ $a1 poster"], gives: Posters}

  - name: Prints
    term: prints
    class: VisualItem
    contentType: visual_works
    dates: creation
    when:
      all:
        - *visual
        - &print ["007[0-1] is kf | kj | ks", '300a matches (?<!photographic )\bprints?\b', 655a contains lithograph]
    examples:
      - {marc: ["LDR 00000nkm a2200000 a 4500", "300 __ $a1 print"], gives: [Prints, Visual Works]}

  - name: Pictures
    term: pictures
    class: VisualItem
    contentType: visual_works
    dates: creation
    fallbackFor: k
    when: ["ldr[6] is k", {all: [*visual, ["006[0] is k", "007[0] is k", 336a is still image, 336b is sti]]}]
    unless: [*collage, *drawing, *painting, *photograph, *poster, *print]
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
      - all: ["ldr[6] is k | m | o | r", 655a contains games]
    examples:
      - {marc: ["LDR 00000nrm a2200000 a 4500", "655 _7 $aBoard games.$2lcgft"], gives: Toys and Games}
