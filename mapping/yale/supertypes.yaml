# yaml-language-server: $schema=../schema.json
# The crosswalk's conditions, where they differ from the default's, with Yale's local codes.
supertypes:
  - name: Books
    when:
      - 'ldr[6-7] is aa | am'
      - {all: ['ldr[6-7] is ab | as', '008[21] is l | m']}
      - {all: ['ldr[6-7] is ai', '008[21] is l']}
      - '006[0] is a'
    unless: [035a contains yuldbase]
  - name: JournalsAndPeriodicals
    when: [{all: ['ldr[6-7] is ab | as', {not: '008[21] is l | n'}]}, '006 matches ^s...[^n]']
  - name: Broadsides
    when: &broadside
      - 300a contains broadside
      - {all: [300a contains sheet, '500a contains broadsheet | broadside | broad-side']}
      - 655a contains broadside
      - mfhd852hik contains brside
    unless:
      - 035a contains yuldbase
      - &poster {all: ['ldr[6] is k', ['007[0-1] is kk', 300a contains poster, 650v contains posters, 655a contains posters]]}
  - name: ArchivalAndManuscriptMaterials
    fallbackFor: [d, f, p, t]
    when:
      - 'ldr[6] is d | f | p | t'
      - '006[0] is d | f | p | t'
      - 655a contains manuscript
      - 690a contains manuscript
  - {name: ScoreAndMapManuscripts, enabled: false}
  - {name: TextManuscripts, enabled: false}
  - name: Maps
    dates: creation
    unless:
      - {all: ['ldr[6] is e | f', '008[25] is d | e']}
      - '006 matches ^[ef].{7}[de]'
      - '007[0-1] is ad'
      - 650av contains atlas | globe
      - 655a contains atlas | globe
  - name: Atlases
    when:
      - {all: ['ldr[6] is e | f', '008[25] is e']}
      - '006 matches ^[ef].{7}e'
      - '007[0-1] is ad'
      - 650v contains atlas
      - 655a contains atlas
  - name: Globes
    when:
      - {all: ['ldr[6] is e | f', '008[25] is d']}
      - '006 matches ^[ef].{7}d'
      - '007[0] is d'
      - 655a contains globe
  - name: GeospatialData
    when:
      - {all: ['ldr[6] is e', '008[29] is s']}
      - '007[0] is r'
      - 336a is cartographic dataset
      - 336b is crd
      - 655a contains geospatial
      - 090a is yuldsetgis
  - name: DataAndFiles
    when: [336a is computer dataset, 336b is cod, 655a is data sets, 090a is yuldset | yuldsetnum]
    unless:
      - 336a is cartographic dataset
      - 336b is crd
      - 655a contains geospatial
      - 655a is text corpora
      - 090a is yuldsetgis | yuldsetimg | yuldsettxt
  - name: ImageData
    when: 090a is yuldsetimg
  - name: TextualData
    when: 090a is yuldsettxt
  - {name: UpdatingWebsites, enabled: false}
  - name: Databases
    contentType: software
    when: 035a contains yuldbase
  - name: DissertationsAndTheses
    when: {all: ['ldr[6] is a | t', ['008[24-27] contains m', 502a exists]]}
  - {name: OtherComputerFiles, enabled: false}
  - name: SoftwareApplications
    unless: [336a is computer dataset | computer datasets, 090a is yuldset, 035a contains yuldbase]
  - name: Sound
    when: ['ldr[6] is i', '006[0] is i', '007[0] is s']
  - name: NotatedMovement
    when: 650a contains movement notation
  - name: MotionPictures
    when:
      - {all: ['ldr[6] is g', '008[33] is m | v']}
      - '006 matches ^g.{15}[mv]'
      - '007[0-1] is gc | gd | gf | go'
      - '007[0] is m'
  - {name: StillFilmstrips, enabled: false}
  - name: Slides
    when: [{all: ['ldr[6] is g', '008[33] is p | s | t']}, '006 matches ^g.{15}[pst]', '007[0-1] is gs | gt']
  - name: Collages
    when:
      all:
        - ['ldr[6] is k', '006[0] is k']
        - ['007[0-1] is kc', 300a contains collage, 655a contains collage]
  - name: Drawings
    when:
      all:
        - ['ldr[6] is k', '006[0] is k']
        - ['007[0-1] is kd | kl', 300a contains drawing, 650v contains drawing, 655a contains drawings]
  - name: Paintings
    when: ['007[0-1] is ke', 300a contains painting, 655a contains painting]
  - name: Photographs
    when:
      - '007[0-1] is kf | kg | kh | kr | kv'
      - 300a contains photograph
      - 650v contains photograph
      - '655a matches photo(?!play|cop)'
  - name: Posters
    when: ['007[0-1] is kk', 300a contains poster, 650v contains posters, 655a contains posters]
  - name: Prints
    when:
      - '007[0-1] is kj | ks'
      - '300a matches \bprints?\b'
      - 655a contains lithograph
      - {all: [655a contains posters, {not: 655a contains photo}]}
  - name: Pictures
    when:
      - 'ldr[6] is k'
      - '006[0] is k'
      - '007[0] is k'
      - 336a is still image
      - 336b is sti
      - '650v contains pictorial works | caricatures and cartoons | charts, diagrams | illustrations | in art | portraits'
    unless:
      - ['007[0-1] is kc', 300a contains collage, 655a contains collage]
      - ['007[0-1] is ke', 300a contains painting, 655a contains painting]
      - ['007[0-1] is kf | kg | kh | kr | kv', 300a contains photograph, 650v contains photograph, '655a matches photo(?!play|cop)']
      - ['007[0-1] is kk', 300a contains poster, 650v contains posters, 655a contains posters]
      - ['007[0-1] is kj | ks', '300a matches \bprints?\b', 655a contains lithograph, {all: [655a contains posters, {not: 655a contains photo}]}]
      - 090a is yuldsetimg
  - name: ToysAndGames
    when: [{all: ['ldr[6] is r', '008[33] is g | w']}, '006 matches ^r.{15}[gw]', 655a contains games]
  - name: BroadsidePosters   # which stay images
    term: broadsides
    class: VisualItem
    contentType: textual_works
    when:
      all:
        - *poster
        - *broadside
    unless: 035a contains yuldbase
    examples:
      - marc: ["LDR 00000nkm a2200000 a 4500", "300 __ $a1 poster", "655 _7 $aBroadsides.$2rbgenr"]
        gives: [Posters, Broadsides, VisualItem]
