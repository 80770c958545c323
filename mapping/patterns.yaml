# Where the crosswalk's own patterns differ from valid Linked Art 1.0. A profile's `patterns` picks one column.
assignerProperty:      {linked-art: assigned_by, specification: attributed_by}
partsProperty:         {linked-art: null, specification: number_of_parts}
citationProperty:      {linked-art: attributed_by, specification: referred_to_by}
canRepresent:          {linked-art: [VisualItem], specification: [VisualItem, LinguisticObject]}
textOnCarriersOf:      {linked-art: [Set], specification: [Set, VisualItem]}
# The subfields of 26X that give a reference with no id, and its class.
unlinkedInImprint:     {linked-art: {}, specification: {a: Place, b: Actor}}
# The classes and types of date (008/06; none for 26X) whose range of years is an Assembling.
assembled:             {linked-art: '(?!)', specification: 'Set .?|\w+ .'}
# Whether a 264 may add a copyright date to that of 008.
secondCopyright:       {linked-art: true, specification: false}
# Whether a supertype of another class may decide what 008 dates. A book of photographs is still published.
datesByAnySupertype:   {linked-art: false, specification: true}
# Whether the equivalents of the profile's groups have a label.
labelledEquivalents:   {linked-art: false, specification: true}
# The rest say whether to read a record as its cataloguer meant it, where the crosswalk does not.
# Whether owners, dedicatees, publishers and the like are kept out of the creation.
rolesApart:            {linked-art: true, specification: false}
# Whether an 008 date can be found wrong, and words such as B.C. and "before" in 26X are read.
datesAsMeant:          {linked-art: true, specification: false}
# Whether 26X has a say in what 008 dates: a thesis may be published, and a book may not be.
eventByImprint:        {linked-art: true, specification: false}
# Whether the class that leader/06 stands for goes before LinguisticObject.
classByLeader:         {linked-art: true, specification: false}
# Whether punctuation is supplied to a record whose leader/18 says that it has none.
supplyPunctuation:     {linked-art: true, specification: false}
# Whether a country in 008 is doubted where it is also another country's ISO code, or the imprint names another.
countryAsMeant:        {linked-art: true, specification: false}
# Whether the language in 008 is doubted where 546 plainly names another.
languageAsMeant:       {linked-art: true, specification: false}
# Whether a 650 that names the thing's own form, such as Symphonies on a score, is its type rather than its subject.
formsApart:            {linked-art: true, specification: false}
# Whether the rows of abbreviations.csv that are marked as further ones keep their periods too.
furtherAbbreviations:  {linked-art: true, specification: false}
# Whether a count of nonfiling characters is doubted where it would cut a word, or leave only a subtitle.
nonfilingAsMeant:      {linked-art: true, specification: false}
# Whether a heading or a class is read for what it plainly names: $j, asides and shelving words are no part of it,
# a name needs its $a, and a war is no meeting.
headingsAsMeant:       {linked-art: true, specification: false}
# Whether a note on a run of volumes is set off in brackets, and a text that may be only online is not said to be in the library.
holdingsAsMeant:       {linked-art: true, specification: false}
