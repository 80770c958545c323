"""One bib and its holdings through the mapper alone, which is many times quicker than a conversion."""

import tempfile
from functools import cache
from pathlib import Path

from marc2la.basics.profile import Profile
from marc2la.identity.identify import text_iri
from marc2la.intake.read.scan import opened, records_in
from marc2la.map import Mapper
from marc2la.run.in_memory import unit_of


@cache
def _mapper(profile):
    return Mapper(Profile(profile), text_iri)


def mapped(*texts, profile="default"):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "records.mrk").write_text("".join(texts), "utf-8")
        with opened([str(path)]) as inputs:
            bib, *holdings = (record for _, record in records_in(inputs, lambda _: None))
    mapper = _mapper(profile)
    return mapper.map(unit_of(bib, holdings, mapper.profile))
