-- The ledger, format 1. A path is a document's IRI less the base.

-- Every bib ever loaded. One that is gone stays as a row with no documents, so that an older version cannot return.
CREATE TABLE record (
    id INTEGER PRIMARY KEY, number TEXT NOT NULL, source TEXT NOT NULL, version TEXT NOT NULL,
    holdings BLOB NOT NULL, documents BLOB NOT NULL, fragments BLOB NOT NULL, UNIQUE (number, source)
);
-- What records say of a shared entity, with how many of them say it.
CREATE TABLE fragment (digest TEXT PRIMARY KEY, path TEXT, json BLOB, uses INTEGER NOT NULL);
CREATE INDEX fragment_of ON fragment (path);
-- A document with no json has been deleted. An entity has no owner. `shared` lists its rows of shared_triple.
CREATE TABLE document (
    id INTEGER PRIMARY KEY, path TEXT NOT NULL UNIQUE, class TEXT NOT NULL, label TEXT NOT NULL, owner INTEGER,
    shared BLOB NOT NULL, json BLOB
);
CREATE TABLE class_count (class TEXT PRIMARY KEY, documents INTEGER NOT NULL);
-- Triples about IRIs that have no document, with how many documents make each.
CREATE TABLE shared_triple (id INTEGER PRIMARY KEY, line TEXT NOT NULL UNIQUE, uses INTEGER NOT NULL);
CREATE TABLE link (target TEXT, relation TEXT, source INTEGER, PRIMARY KEY (target, relation, source)) WITHOUT ROWID;
CREATE VIRTUAL TABLE name USING fts5 (words, tokenize = 'ascii');

CREATE TABLE load (id INTEGER PRIMARY KEY, finished TEXT NOT NULL);
CREATE TABLE activity (id INTEGER PRIMARY KEY, type TEXT NOT NULL, document INTEGER NOT NULL, load INTEGER NOT NULL);

-- Changes that the graph has yet to get: a document's earlier JSON, or a shared triple.
CREATE TABLE pending (id INTEGER PRIMARY KEY, document INTEGER, earlier BLOB, shared INTEGER);
-- A remote store gets the data as named graphs, each a run of rows of document or shared_triple.
CREATE TABLE bucket (name TEXT PRIMARY KEY, changed INTEGER NOT NULL);
CREATE TABLE sent (endpoint TEXT, bucket TEXT, load INTEGER NOT NULL, PRIMARY KEY (endpoint, bucket));
