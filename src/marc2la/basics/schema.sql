-- A catalogue. Its user_version is its format. A conversion fills the register, and a first load the rest.
-- A path is a document's IRI less the base. A key is the hash of a text. Read a packed column with unpacked().

CREATE TABLE IF NOT EXISTS dictionary (
    id INTEGER PRIMARY KEY, kind TEXT NOT NULL, content BLOB NOT NULL, samples INTEGER NOT NULL
);
CREATE TABLE IF NOT EXISTS setting (name TEXT PRIMARY KEY, json BLOB NOT NULL);
-- The version of the rules by which something was derived. If they change, it is derived again.
CREATE TABLE IF NOT EXISTS derived (name TEXT PRIMARY KEY, version TEXT NOT NULL);

-- THE REGISTER: what identity is decided on.

-- `uses` counts records. A mention that only an authority makes has none, and lives while one that has refers to it.
-- `entity`, `label` and `grounds` are its Assignment. `row` is a packed MentionRow.
-- `origin` is the first record that made it in a conversion.
CREATE TABLE IF NOT EXISTS mention (
    id INTEGER PRIMARY KEY AUTOINCREMENT, digest BLOB NOT NULL UNIQUE, is_work INTEGER NOT NULL, uses INTEGER NOT NULL,
    entity TEXT, label TEXT, grounds BLOB, origin INTEGER, row BLOB NOT NULL
);
-- The end of a path is enough to find it by, and halves the index.
CREATE INDEX IF NOT EXISTS mention_of ON mention (substr(entity, -8)) WHERE entity IS NOT NULL;
-- Mentions that share a key, directly or through others, are decided together. No others affect them.
CREATE TABLE IF NOT EXISTS clue (key INTEGER, mention INTEGER, PRIMARY KEY (key, mention)) WITHOUT ROWID;
-- The keys of identifiers that are on too many headings to mean anything.
CREATE TABLE IF NOT EXISTS crowded (key INTEGER PRIMARY KEY);
-- What was looked up for a mention among the authorities and decisions, found or not. The key is cut short.
CREATE TABLE IF NOT EXISTS watch (key INTEGER, mention INTEGER, PRIMARY KEY (key, mention)) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS refers (target INTEGER, source INTEGER, PRIMARY KEY (target, source)) WITHOUT ROWID;
-- A queue that the workers must see. It is empty between runs.
CREATE TABLE IF NOT EXISTS undecided (is_work INTEGER, id INTEGER, PRIMARY KEY (is_work, id)) WITHOUT ROWID;

-- A copy is from an index, and is used only when that index is not at hand.
CREATE TABLE IF NOT EXISTS authority (
    id INTEGER PRIMARY KEY, name TEXT NOT NULL, is_copy INTEGER NOT NULL, json BLOB NOT NULL, UNIQUE (name, is_copy)
);
CREATE TABLE IF NOT EXISTS authority_key (key INTEGER, authority INTEGER, PRIMARY KEY (key, authority)) WITHOUT ROWID;
-- An authority stays while any source gives it.
CREATE TABLE IF NOT EXISTS authority_source (name TEXT, source TEXT, PRIMARY KEY (name, source)) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS decision (
    heading TEXT, is_same INTEGER, other TEXT, is_identifier INTEGER, other_text TEXT, source TEXT,
    PRIMARY KEY (heading, other, source)
) WITHOUT ROWID;
CREATE INDEX IF NOT EXISTS decision_about ON decision (other);

-- Each record as a packed Target of links, the numbers that it has, and those that its linking entries name.
CREATE TABLE IF NOT EXISTS target (record INTEGER PRIMARY KEY, row BLOB NOT NULL);
CREATE TABLE IF NOT EXISTS record_number (
    value TEXT, source TEXT, record INTEGER, PRIMARY KEY (value, source, record)
) WITHOUT ROWID;
-- `part` holds all the numbers of the entry, if it names a part of the record, and is empty otherwise.
CREATE TABLE IF NOT EXISTS wanted (value TEXT, record INTEGER, part TEXT, PRIMARY KEY (value, record, part)) WITHOUT ROWID;
CREATE INDEX IF NOT EXISTS wanted_as_part ON wanted (value) WHERE part != '';
-- The mention of each record as an edition. There are none until a store has records of a second source.
CREATE TABLE IF NOT EXISTS edition (mention INTEGER PRIMARY KEY, record INTEGER NOT NULL UNIQUE);
-- Where each record stood in the input of a conversion, for its messages. It is emptied at the end.
CREATE TABLE IF NOT EXISTS origin (record INTEGER PRIMARY KEY, place INTEGER, file TEXT, position INTEGER, number TEXT);

-- THE RECORDS

-- Every bib ever loaded, as a packed Bib. One that is gone stays, so that an older version cannot return.
CREATE TABLE IF NOT EXISTS record (
    id INTEGER PRIMARY KEY, source TEXT NOT NULL, number TEXT NOT NULL, is_live INTEGER NOT NULL,
    fingerprint INTEGER NOT NULL, row BLOB NOT NULL
);
CREATE INDEX IF NOT EXISTS record_by_number ON record (ltrim(number, '0'));
CREATE TABLE IF NOT EXISTS record_count (source TEXT PRIMARY KEY, records INTEGER NOT NULL);
-- The mentions that each draft refers to, by the start of their digests.
CREATE TABLE IF NOT EXISTS mention_use (mention BLOB, record INTEGER, PRIMARY KEY (mention, record)) WITHOUT ROWID;
-- The holdings records of each bib, by their numbers, and as LoneHoldings those that were deleted or hidden alone.
CREATE TABLE IF NOT EXISTS held (number TEXT, record INTEGER, PRIMARY KEY (number, record)) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS gone_holdings (number TEXT NOT NULL, source TEXT NOT NULL, line BLOB NOT NULL);
CREATE INDEX IF NOT EXISTS gone_holdings_by_number ON gone_holdings (number);

-- WHAT IS PUBLISHED

-- `json` is packed. A document with none has been deleted. An entity has no owner. Find a path by paths.is_path.
-- `filing` is packed: the name to sort by, if the document is too long to be read for it, or a deleted one's label.
CREATE TABLE IF NOT EXISTS document (
    id INTEGER PRIMARY KEY, path TEXT NOT NULL, class TEXT NOT NULL, filing BLOB, owner INTEGER, json BLOB
);
CREATE INDEX IF NOT EXISTS document_at ON document (substr(path, -8));
-- Where a path leads while it has no document. A move ends if the document comes back.
CREATE TABLE IF NOT EXISTS redirect (
    path TEXT, target TEXT, is_move INTEGER NOT NULL, PRIMARY KEY (path, target)
) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS class_count (class TEXT PRIMARY KEY, documents INTEGER NOT NULL);
-- Triples about IRIs that have no document, with how many documents make each. `line` is packed.
-- They are derived only once a graph or a remote store needs them.
CREATE TABLE IF NOT EXISTS shared_triple (id INTEGER PRIMARY KEY, line BLOB NOT NULL, uses INTEGER NOT NULL, hash INTEGER);
CREATE INDEX IF NOT EXISTS shared_triple_by_hash ON shared_triple (hash);

-- `target` is a hash of a path, `relation` a row of vocab/relations.csv, and `initial` the start of the source's
-- filing key, which keeps each list nearly in order.
CREATE TABLE IF NOT EXISTS link (
    target INTEGER, relation INTEGER, initial INTEGER, source INTEGER, PRIMARY KEY (target, relation, initial, source)
) WITHOUT ROWID;
-- Documents whose entry in the search index is out of date.
CREATE TABLE IF NOT EXISTS stale (document INTEGER PRIMARY KEY);

CREATE TABLE IF NOT EXISTS load (id INTEGER PRIMARY KEY, finished TEXT NOT NULL);
-- A number that has no row is the same change as the one before it, to the next document.
CREATE TABLE IF NOT EXISTS activity (
    id INTEGER PRIMARY KEY, type TEXT NOT NULL, document INTEGER NOT NULL, load INTEGER NOT NULL, target TEXT
);

-- Changes that the graph has yet to get: a document, or a shared triple.
CREATE TABLE IF NOT EXISTS pending (id INTEGER PRIMARY KEY, document INTEGER, shared INTEGER);
-- A remote store gets the data as named graphs, each a run of rows of document or shared_triple.
CREATE TABLE IF NOT EXISTS bucket (name TEXT PRIMARY KEY, changed INTEGER NOT NULL);
CREATE TABLE IF NOT EXISTS sent (endpoint TEXT, bucket TEXT, load INTEGER NOT NULL, PRIMARY KEY (endpoint, bucket));
