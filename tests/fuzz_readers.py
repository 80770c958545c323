"""Coverage-guided fuzzing of the parsers, outside the test suite: python tests/fuzz_readers.py -max_total_time=300

It needs the package atheris. What it finds becomes a case in test_readers.py.
"""

import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["marc2la"]):
    import formats

    from marc2la import Marc2LaError


def main():
    folder = Path(tempfile.mkdtemp())
    samples = Path(__file__).parent.parent / "samples"
    seeds = [samples.joinpath("mods.xml").read_bytes(), *samples.joinpath("catalogue.mrk").read_bytes().split(b"\n\n")]
    seeds += [
        write(one) for write in formats.WRITERS.values() for one in formats.read(samples / "catalogue.mrk")[0][:8]
    ]
    seeds.append(formats.iso_bytes(b"Caf\xe2e \x1b$1!0!\x1b(B \x1b(NAB\x1bs &#x2013;"))
    (folder / "corpus").mkdir()
    for number, seed in enumerate(seeds):
        (folder / "corpus" / str(number)).write_bytes(seed)

    def try_one(data):
        (folder / "input").write_bytes(data)
        with suppress(Marc2LaError):
            formats.read(folder / "input")

    atheris.Setup([*sys.argv, f"-artifact_prefix={folder}/", "-timeout=5", str(folder / "corpus")], try_one)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
