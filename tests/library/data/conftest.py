import pytest

import clusterlab as cl


@pytest.fixture
def read(tmp_path):
    """Read some text or bytes as a file."""

    def read(content, **options):
        path = tmp_path / "sample.dat"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return cl.read_table(path, **options)

    return read
