import itertools

import pytest
from hypothesis import HealthCheck, settings
from support import SAMPLES, convert_files, run

from marc2la.basics.workers import collect_rarely

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_finish():
    collect_rarely()  # as the commands do


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True, parents=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def convert(tmp_path, write):
    """Converts the given text or bytes as one file."""
    numbers = itertools.count()

    def convert(*parts, **options):
        number = next(numbers)
        source = write(f"in{number}.dat", parts[0][:0].join(parts))
        return convert_files(source, tmp_path / f"out{number}", **options)

    return convert


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    return convert_files(
        [SAMPLES / "catalogue.mrk", SAMPLES / "mods.xml"],
        tmp_path_factory.mktemp("sample"),
        items=SAMPLES / "items.csv",
        profile=SAMPLES / "profile.yaml",
        to=["turtle", "nquads", "json"],
    )


@pytest.fixture(scope="session")
def sample_store(sample, tmp_path_factory):
    store = tmp_path_factory.mktemp("stores") / "sample"
    run("load", sample.path, "--store", store)
    return store
