"""Coverage-guided fuzzing of the parsers, outside the test suite.

    python tests/intake/fuzz_readers.py -max_total_time=300

It needs the package atheris. What it finds becomes a case in test_readers.py.
"""

import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris
import zstandard

with atheris.instrument_imports(include=["marc2la"]):
    import formats

    from marc2la import Marc2LaError
    from marc2la.intake.harvest.responses import Response, page_of


def main():
    folder = Path(tempfile.mkdtemp())
    samples = Path(__file__).parents[2] / "samples"
    seeds = [samples.joinpath("mods.xml").read_bytes(), *samples.joinpath("catalogue.mrk").read_bytes().split(b"\n\n")]
    seeds += [
        write(one) for write in formats.WRITERS.values() for one in formats.read(samples / "catalogue.mrk")[0][:8]
    ]
    seeds += [formats.whole_file(name, [write(formats.simple(1))] * 2) for name, write in formats.WRITERS.items()]
    french = formats.unimarc(
        "200 1_$6a01$7ba$aLe pont$eCafÃ©$fA",
        "210 __$aParis$cB$d1990$eC",
        "461 _1$1001x$12001 $aT$v2",
        "606 __$31$aPonts$yFrance$2rameau",
        "700 _1$aA$bB$f19..-....$4070",
        "710 12$aC$d2$f1990",
        general="20010101d1999    m  y0frey0103    ba",
    )
    seeds += [formats.iso2709(french), formats.iso2709(french).replace(b"pont", b"\x0e\xc2e\x0f"), formats.mrk(french)]
    division = '<m:structMap TYPE="LOGICAL"><m:div DMDID="a"><m:mptr/><m:div DMDID="b"/></m:div></m:structMap>'
    seeds.append(
        formats.mets([('ID="a"', formats.mods("A")), ('ID="b" GROUPID="g"', formats.mods("B"))], division).encode()
    )
    seeds.append(
        formats.foxml(
            [(2001, formats.mods("A")), (2002, "<f:binaryContent>PG1vZHM+PC9tb2RzPg==</f:binaryContent>")]
        ).encode()
    )
    seeds.append(zstandard.compress(seeds[1]))
    seeds.append(b'<OAI-PMH><record><header status="deleted"><identifier>1</identifier></header></record></OAI-PMH>')
    seeds.append(formats.iso_bytes(b"Caf\xe2e \x1b$1!0!\x1b(B \x1b(NAB\x1bs &#x2013;"))
    (folder / "corpus").mkdir()
    for number, seed in enumerate(seeds):
        (folder / "corpus" / str(number)).write_bytes(seed)

    def try_one(data):
        (folder / "input").write_bytes(data)
        if b"OAI" in data:
            page_of(Response(data).records)
        with suppress(Marc2LaError):
            formats.read(folder / "input")

    atheris.Setup([*sys.argv, f"-artifact_prefix={folder}/", "-timeout=5", str(folder / "corpus")], try_one)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
