# yaml-language-server: $schema=../schema.json
# A name with $t belongs to a work: see works.yaml. vocab/roles.csv says where each role puts its agent.
- name: PeopleAsAgents
  fieldSpec: [100014abcdegjq, "700014abcdegjq[no t]"]
  trimPunctuation: true
  function: agent
  examples:
    - marc: "100 1_ $aMarsh, Ada J.,$d1901-1980,$eauthor.$0(DLC)n 00000001"
      gives: ["Marsh, Ada J., 1901-1980", Author, "http://id.loc.gov/authorities/names/n00000001"]
      makes:
        created_by:
          type: Creation
          part:
            - type: Creation
              classified_as: [{entity: {type: Type, name: Author}}]
              carried_out_by: [{entity: {type: Person, name: 'Marsh, Ada J., 1901-1980'}}]
    - marc: "700 1_ $aReed, Tom,$cJr."
      gives: ["Reed, Tom, Jr.", Contributor]
      makes:
        created_by:
          type: Creation
          part:
            - type: Creation
              classified_as: [{entity: {type: Type, name: Contributor}}]
              carried_out_by: [{entity: {type: Person, name: 'Reed, Tom, Jr.'}}]
    - marc: "700 1_ $aReed, Tom.$4http://id.loc.gov/vocabulary/relators/egr"
      gives: [Engraver, Production]
      makes:
        produced_by:
          type: Production
          part:
            - type: Production
              classified_as: [{entity: {type: Type, name: Engraver}}]
              carried_out_by: [{entity: {type: Person, name: 'Reed, Tom'}}]
    - marc: "700 1_ $aReed, Tom,$eformer owner."
      gives: ["Reed, Tom", AttributeAssignment, former owner]
      makes:
        attributed_by:
          - type: AttributeAssignment
            _label: former owner
            classified_as: [{entity: {type: Type, name: Former owner}}]
            assigned: [{entity: {type: Person, name: 'Reed, Tom'}}]
    - marc: "100 3_ $aMarsh family."
      gives: [Group, Family]
      makes:
        created_by:
          type: Creation
          part:
            - type: Creation
              classified_as: [{entity: {type: Type, name: Creator}}]
              carried_out_by: [{entity: {type: Group, name: Marsh family}}]

- name: GroupsAsAgents
  fieldSpec: [110014abcdegn, 111014acdegjnqu, "710014abcdegn[no t]", "711014acdegjnqu[no t]"]
  trimPunctuation: true
  function: agent
  examples:
    - marc: "110 2_ $aHarbour Trust.$bSurvey Office."
      gives: [Harbour Trust. Survey Office, Creator, Organization]
      makes:
        created_by:
          type: Creation
          part:
            - type: Creation
              classified_as: [{entity: {type: Type, name: Creator}}]
              carried_out_by: [{entity: {type: Group, name: Harbour Trust. Survey Office}}]
    - marc: "711 2_ $aTide Congress$n(3rd :$d1967 :$cLeeds).$eSteering Committee,$jeditor."
      gives: ["Tide Congress (3rd : 1967 : Leeds). Steering Committee", Editor, Meeting]
      makes:
        created_by:
          type: Creation
          part:
            - type: Creation
              classified_as: [{entity: {type: Type, name: Editor}}]
              carried_out_by: [{entity: {type: Group, name: 'Tide Congress (3rd : 1967 : Leeds). Steering Committee'}}]
