# yaml-language-server: $schema=../schema.json
- name: ComplexWorks   # 240, with the 1XX as its creator, and series entered under a name
  fieldSpec:
    - 24001adfghklmnoprs
    - 800014abcdefghjklmnopqrst[has t]
    - 810014abcdefghklmnoprst[has t]
    - 811014acdefghjklnpqstu[has t]
  trimPunctuation: true
  function: whole_work
  examples:
    - marc: ["100 1_ $aMarsh, Ada,$eauthor.", "240 10 $aSalt road.$lFrench"]
      gives: [Salt road, Salt road. French, "Marsh, Ada -- Salt road"]
    - marc: "800 1_ $aMarsh, Ada.$tWorks.$f1990 ;$vv. 2."
      gives: "Marsh, Ada -- Works. 1990"

- name: StandaloneWorks
  fieldSpec: [13001adfghklmnoprst, 44001anp, 83001adfghklmnoprst]
  trimPunctuation: true
  function: whole_work
  examples:
    - marc: "830 _0 $aCoastal studies ;$v12."
      gives: Coastal studies
      makes: {part_of: [{entity: {type: LinguisticObject, name: Coastal studies}}]}
    - marc: "440 _0 $aTide tables ;$v2"
      gives: Tide tables

- name: ContainedWorks   # with second indicator 2, the work is part of the record
  fieldSpec:
    - 700014abcdefghijklmnopqrst[has t]
    - 710014abcdefghiklmnoprst[has t]
    - 711014acdefghijklnpqstu[has t]
    - 73001adfghiklmnoprst
  trimPunctuation: true
  function: contained_work
  examples:
    - marc: ["245 10 $aThree sonatas.", "700 12 $aReed, Tom,$ecomposer.$tSonatas,$mpiano,$nno. 2."]
      gives: ["Sonatas, piano, no. 2", Composer, Three sonatas]
    - marc: "700 1_ $iAdaptation of (work):$aMarsh, Ada.$tSalt road."
      gives: [Adaptation of (work), Salt road]

- name: FormsUnderNames   # a manuscript, under the library that has it
  fieldSpec: ["710014abcdefgiklnp[has k]"]
  trimPunctuation: true
  function: contained_work
  examples:
    - marc: "710 2_ $aHarbour Library.$kManuscript.$nMS 12."
      gives: [related work, Manuscript. MS 12, Harbour Library -- Manuscript. MS 12]

- name: AddedTitles
  fieldSpec: 740ahnp
  trimPunctuation: true
  function: contained_work
  examples:
    - marc: ["245 10 $aThree tales.", "740 02 $aEbb tide."]
      gives: [Ebb tide, Three tales]
    - marc: "740 0_ $aEbb tide."
      gives: [added title, Ebb tide]

- name: WorkByTitleProper
  fieldSpec: 245anp
  trimPunctuation: true
  function: own_work
  examples:
    - marc: ["100 1_ $aMarsh, Ada.", "245 14 $aThe salt road :$ba novel."]
      gives: ["Marsh, Ada -- The salt road"]
