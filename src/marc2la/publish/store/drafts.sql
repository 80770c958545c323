-- What the first load adds to a new store, or to one of format 1.

-- The mentions that each draft refers to.
CREATE TABLE mention_use (mention INTEGER, record INTEGER, PRIMARY KEY (mention, record)) WITHOUT ROWID;
CREATE TABLE held (holdings TEXT, record INTEGER, PRIMARY KEY (holdings, record)) WITHOUT ROWID;
INSERT INTO held SELECT key, record.id FROM record, json_each(CAST(holdings AS TEXT)) WHERE documents != X'5b5d'
