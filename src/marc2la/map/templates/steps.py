"""From a field to a rule's runs: `each`, `split`, `text` or `parse`, `match` and `lookUp`, in that order."""

import re
from collections.abc import Iterator

from marc2la.basics.errors import Marc2LaError, nearest
from marc2la.basics.profile import Profile, Rule
from marc2la.basics.profile.yaml_file import Address
from marc2la.basics.record import Subfields
from marc2la.basics.text import clean
from marc2la.map.conversion import Conversion, scripts
from marc2la.map.fields import Field
from marc2la.map.rules.parsers import PARSERS
from marc2la.map.rules.texts import TEXTS, joined
from marc2la.map.templates.placeholders import CLASS, Placeholders
from marc2la.map.templates.scope import TEXT, Placeholder, Scope, Text


class Steps:
    def __init__(self, rule: Rule, profile: Profile, placeholders: Placeholders) -> None:
        entry, written = rule.entry, rule.entry.values
        self._rule, self._profile, self._placeholders = rule, profile, placeholders
        self._each: str = written.get("each") or ""
        self._split = self._pattern(written["split"], "split") if written.get("split") else None
        if self._split and not self._each:
            raise entry.error("split", "'split' needs 'each', to say which subfields to cut")
        if rule.reads_controls and (key := next((k for k in ("each", "parse") if written.get(k)), None)):
            raise entry.error(key, "a control field has no subfields; its text is $(text)")
        self._parser = PARSERS.get(name := written.get("parse") or "")
        if name and not self._parser:
            raise entry.error("parse", f"no parser '{name}'{nearest(name, PARSERS)}")
        placeholders.names.update(self._parser.names if self._parser else ())
        placeholders.codes += self._each
        self._matches = [self._match(key, text) for key, text in (written.get("match") or {}).items() if text]
        self._keys = {table: self._key(table, text) for table, text in (written.get("lookUp") or {}).items() if text}
        self._tables: dict[str, dict[str, dict[str, str]]] = {}

    def _pattern(self, text: str, key: str, within: Address = ()) -> re.Pattern[str]:
        try:
            return re.compile(text, re.IGNORECASE)
        except re.error as error:
            raise self._rule.entry.error(key, f"'{text}' is not a regular expression: {error}", within) from None

    def _match(self, key: str, written: str) -> tuple[Text, re.Pattern[str]]:
        """The key is subfield codes, or a name that an earlier step gave."""
        is_name = key in self._placeholders.names or key == CLASS
        if not is_name and not re.fullmatch("[a-z0-9]+", key):
            raise self._rule.entry.error("match", f"write subfield codes here, such as a or ab, not '{key}'", (key,))
        pattern = self._pattern(written, "match", (key,))
        text = self._placeholders.one(Placeholder(key, is_subfields=not is_name))
        self._placeholders.names.update(pattern.groupindex)
        return text, pattern

    def _key(self, table: str, written: str) -> Text:
        try:
            if table not in (known := self._profile.vocabulary.table_names()):
                raise ValueError(f"no table '{table}' is named under 'tables'{nearest(table, known)}")
            text = self._placeholders.text(written)
        except ValueError as error:
            raise self._rule.entry.error("lookUp", str(error), (table,)) from None
        self._placeholders.columns[table] = []
        return text if callable(text) else lambda _: text

    def read_tables(self, term_cells: dict[str, Address]) -> None:
        """Once the template has said which columns it wants, and which of them name terms."""
        vocabulary = self._profile.vocabulary
        for table, columns in self._placeholders.columns.items():
            try:
                rows = vocabulary.rows_by_text(table, columns)
            except Marc2LaError as error:
                raise self._rule.entry.error("lookUp", str(error), (table,)) from None
            self._tables[table] = {key: {f"{table}.{c}": row[c] for c in columns} for key, row in rows.items()}
        for cell, within in term_cells.items():
            for row in self._tables[cell.partition(".")[0]].values():
                if (name := row[cell]) and name not in vocabulary.terms:
                    hint = nearest(name, vocabulary.terms)
                    raise self._rule.entry.error("make", f"$({cell}): no term '{name}' in the vocabulary{hint}", within)

    def runs(self, conversion: Conversion) -> Iterator[Scope]:
        """An 880 that goes through the steps as its field does is a second script of the same runs, and has none."""
        for field, codes in conversion.fields(self._rule):
            versions = [runs for one in scripts(self._rule, field) if (runs := self._runs(conversion, one, codes))]
            for place, scope in enumerate(versions[0]) if versions else ():
                if len(versions) > 1:
                    scope.parallels = [runs[place] for runs in versions[1:] if len(runs) == len(versions[0])]
                scope.whole = field
                yield scope
        for text in conversion.controls(self._rule) if self._rule.reads_controls else ():
            if self._passes(scope := Scope(conversion, None, "", {TEXT: clean(text)})):
                yield scope

    def _runs(self, conversion: Conversion, field: Field, codes: str) -> list[Scope]:
        runs = []
        for subfields in self._narrowed(field.subfields) if self._each else [field.subfields]:
            for names in self._names(conversion, field, subfields, codes):
                scope = Scope(conversion, field, codes, names)
                scope.subfields = subfields
                if self._passes(scope):
                    runs.append(scope)
        return runs

    def _narrowed(self, subfields: Subfields) -> Iterator[Subfields]:
        """The subfields once for each of those under `each`, or piece of one, without the others."""
        others = [(place, pair) for place, pair in enumerate(subfields) if pair[0] not in self._each]
        for place, (code, value) in enumerate(subfields):
            for piece in self._pieces(value) if code in self._each else ():
                yield [pair for _, pair in sorted([*others, (place, (code, piece))])]

    def _pieces(self, value: str) -> list[str]:
        if self._split is None:
            return [value]
        pieces = self._split.split(value)[:: self._split.groups + 1]
        return [piece.strip() for piece in pieces if piece.strip()]

    def _names(self, conversion: Conversion, field: Field, subfields: Subfields, codes: str) -> list[dict[str, str]]:
        has_text = self._rule.text or self._placeholders.uses_text
        if not (has_text or self._parser):
            return [{}]
        whole = field.subfields, field.taken  # what is read here is not yet counted as mapped
        field.subfields = subfields
        found = list(map(dict, self._parser.parse(conversion, field, codes))) if self._parser else [{}]
        if has_text:
            texts = (TEXTS[self._rule.text] if self._rule.text else joined)(field, codes)
            found = [{TEXT: self._placeholders.trim(text)} | names for text in texts for names in found]
        field.subfields, field.taken = whole
        return found

    def _passes(self, scope: Scope) -> bool:
        for text, pattern in self._matches:
            if not (found := pattern.search(text(scope))):
                return False
            scope.names.update((name, value.strip()) for name, value in found.groupdict("").items())
        for table, text in self._keys.items():
            rows, key = self._tables[table], text(scope)
            cells = rows.get(key.casefold())
            if cells is None and (cells := rows.get(self._profile.trim(key).casefold())) is None:
                return False
            scope.names.update(cells)
        return True

    def count_as_mapped(self, scope: Scope) -> None:
        reads_all = self._parser or self._rule.text or self._placeholders.uses_text
        for run in (scope, *scope.parallels):
            if run.field:
                run.field.taken += self._placeholders.codes + (run.codes if reads_all else "")
