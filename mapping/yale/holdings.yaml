# yaml-language-server: $schema=../schema.json
# Holdings and links, as the crosswalk has them.
holdings: {captions: false, itemTags: ["876"], withdrawnItem: null}
statuses: null
systems: null
alwaysOnlineWhen: null
onlineUnless: null

rules:
  - name: DigitalObjectAsset
    fieldSpec: ["856|4*|uy", mfhd856uyz]
    with: {pattern: ""}
  - name: NumberOfParts
    examples:
      - marc: ["mfhd852 __ $bmain", "mfhd876 __ $ai1", "mfhd876 __ $ai2"]
        gives: "2"
