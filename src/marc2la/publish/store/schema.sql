-- The ledger. Its user_version is its format. A path is a document's IRI less the base.

-- Every bib ever loaded. One that is gone stays as a row with no documents, so that an older version cannot return.
CREATE TABLE IF NOT EXISTS record (
    id INTEGER PRIMARY KEY, number TEXT NOT NULL, source TEXT NOT NULL, version TEXT NOT NULL,
    holdings BLOB NOT NULL, documents BLOB NOT NULL, fragments BLOB NOT NULL, UNIQUE (number, source)
);
-- What a store keeps of each record so as to make its documents again. A record of format 1 has no draft.
-- `carriers` gives the paths that each of its holdings records made. record.fragments lists its mentions.
-- `basis` lists the documents that its json is packed against.
CREATE TABLE IF NOT EXISTS draft (
    record INTEGER PRIMARY KEY, own_number TEXT NOT NULL, carriers BLOB NOT NULL, basis BLOB, json BLOB NOT NULL
);
-- What records say of a shared entity, with how many of them say it.
CREATE TABLE IF NOT EXISTS fragment (digest TEXT PRIMARY KEY, path TEXT, json BLOB, uses INTEGER NOT NULL);
CREATE INDEX IF NOT EXISTS fragment_of ON fragment (path);

-- A document with no json has been deleted; read the others with unpacked(json). An entity has no owner.
-- `filing` is the name to sort by, packed, if the document is too long to be read for it.
-- Find a path by paths.is_path.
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
CREATE TABLE IF NOT EXISTS shared_triple (id INTEGER PRIMARY KEY, line BLOB NOT NULL, uses INTEGER NOT NULL, hash INTEGER);
CREATE INDEX IF NOT EXISTS shared_triple_by_hash ON shared_triple (hash);

-- `target` is a hash of a path, `relation` a row of vocab/relations.csv, and `initial` the start of the source's
-- filing key, which keeps each list nearly in order.
CREATE TABLE IF NOT EXISTS link (
    target INTEGER, relation INTEGER, initial INTEGER, source INTEGER, PRIMARY KEY (target, relation, initial, source)
) WITHOUT ROWID;
-- The version of the rules by which something was derived from the documents. If they change, it is derived again.
CREATE TABLE IF NOT EXISTS derived (name TEXT PRIMARY KEY, version TEXT NOT NULL);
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
