import pytest

from problems.files.reading import read


@pytest.fixture
def read_all(tmp_path):
    def save(content, **options):
        path = tmp_path / "jobs.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read(path, **options)

    return save


@pytest.fixture
def saved(read_all):
    return lambda content, **options: read_all(content, **options)[0]


@pytest.fixture
def column(saved):
    """One field of every job."""
    return lambda field, content, **options: [
        job[field] for job in saved(content, **options).to_dict()["jobs"]
    ]
