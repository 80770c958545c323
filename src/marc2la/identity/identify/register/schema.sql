-- The register: what identity is decided on. A conversion keeps it in its work folder, and a store in its ledger.
-- A path is an IRI less the base. A key is the hash of a text.

-- `uses` counts records. A mention that only an authority makes has none, and lives while one that has refers to it.
-- `entity` is null for a work that is not made. `label` is set where references must not keep their own spelling.
-- `json` and `claim` are read through a Packing. tables.py makes the index by entity.
CREATE TABLE IF NOT EXISTS mention (
    id INTEGER PRIMARY KEY AUTOINCREMENT, digest BLOB NOT NULL UNIQUE, uses INTEGER NOT NULL, entity TEXT, label TEXT,
    verdict BLOB, claim BLOB, origin BLOB, json BLOB NOT NULL
);
-- Mentions that share a key, directly or through others, are decided together. No others affect them.
CREATE TABLE IF NOT EXISTS clue (key INTEGER, mention INTEGER, PRIMARY KEY (key, mention)) WITHOUT ROWID;
-- Numbers that are on too many headings to mean anything.
CREATE TABLE IF NOT EXISTS crowded (key INTEGER PRIMARY KEY);
-- What a mention's claim looked up among authorities, decisions and record numbers, found or not. A key is cut short.
CREATE TABLE IF NOT EXISTS watch (key INTEGER, mention INTEGER, PRIMARY KEY (key, mention)) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS refers (target INTEGER, source INTEGER, PRIMARY KEY (target, source)) WITHOUT ROWID;
CREATE INDEX IF NOT EXISTS refers_from ON refers (source);

-- A copy is from an index, and is used only when that index is not at hand.
CREATE TABLE IF NOT EXISTS authority (
    id INTEGER PRIMARY KEY, name TEXT NOT NULL, is_copy INTEGER NOT NULL, json BLOB NOT NULL, UNIQUE (name, is_copy)
);
CREATE TABLE IF NOT EXISTS authority_key (key INTEGER, authority INTEGER, PRIMARY KEY (key, authority)) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS decision (
    heading TEXT, is_same INTEGER, other TEXT, is_number INTEGER, other_text TEXT, PRIMARY KEY (heading, other)
) WITHOUT ROWID;
CREATE INDEX IF NOT EXISTS decision_about ON decision (other);
CREATE TABLE IF NOT EXISTS setting (name TEXT PRIMARY KEY, json BLOB NOT NULL);

-- Each record as the target of links, the numbers that it has, and those that its links name.
CREATE TABLE IF NOT EXISTS listing (id INTEGER PRIMARY KEY, json BLOB NOT NULL);
CREATE TABLE IF NOT EXISTS record_number (
    value TEXT, source TEXT, listing INTEGER, PRIMARY KEY (value, source, listing)
) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS wanted (
    is_part INTEGER, value TEXT, listing INTEGER, PRIMARY KEY (is_part, value, listing)
) WITHOUT ROWID;
