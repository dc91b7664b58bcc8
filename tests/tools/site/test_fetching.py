"""The download step, against a server of our own that stands in for Pyodide's release."""

import hashlib
from dataclasses import replace

import pytest

from clusterlab_tools.files.zipping import zipped
from clusterlab_tools.site.live import fetching
from clusterlab_tools.site.live.archives import as_wheel
from clusterlab_tools.site.live.build import build_live
from clusterlab_tools.site.live.fetching import fetch
from clusterlab_tools.site.live.pins import PACKAGES, Pin
from support.web_server import serving

CONTENT = b"export const version = 1;"
PIN = Pin("pyodide.mjs", hashlib.sha256(CONTENT).hexdigest(), "pyodide")


@pytest.fixture
def release(tmp_path, monkeypatch):
    for name in ("release", "given"):
        (tmp_path / name).mkdir()
    (tmp_path / "release" / PIN.file).write_bytes(CONTENT)
    with serving(tmp_path / "release") as server:
        monkeypatch.setattr(fetching, "RELEASE", server.url)
        monkeypatch.setenv("CLUSTERLAB_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("PIP_NO_INDEX", "1")
        monkeypatch.setenv("PIP_FIND_LINKS", server.url)
        yield server


def test_a_file_is_downloaded_once_and_again_if_the_cache_is_damaged(release, tmp_path):
    path = fetch([PIN], None)[PIN.file]
    assert (path.parent, path.read_bytes()) == (tmp_path / "cache", CONTENT)
    fetch([PIN], None)
    assert len(release.sent) == 1
    path.write_bytes(CONTENT[:5])
    assert fetch([PIN], None)[PIN.file].read_bytes() == CONTENT
    assert len(release.sent) == 2


def test_a_download_with_a_wrong_hash_is_refused_and_not_kept(release, tmp_path):
    (tmp_path / "release" / PIN.file).write_bytes(b"something else")
    with pytest.raises(ValueError, match=f"should have {PIN.sha256}"):
        fetch([PIN], None)
    assert not (tmp_path / "cache" / PIN.file).exists()


def test_a_failed_download_offers_the_other_way(release):
    with pytest.raises(ValueError, match=r"Could not download .*absent.*404.*--pyodide"):
        fetch([replace(PIN, file="absent")], None)


def test_the_folder_comes_first_and_the_release_gives_the_rest(release, tmp_path):
    for folder in ("given", "release"):
        (tmp_path / folder / "other").write_bytes(CONTENT)
    found = fetch([PIN, replace(PIN, file="other")], tmp_path / "given")
    assert found["other"] == tmp_path / "given" / "other"
    assert [path.name for path in release.sent] == [PIN.file]


def test_a_wrong_folder_is_refused_without_a_download(release, tmp_path):
    with pytest.raises(ValueError, match="holds no file of Pyodide"):
        fetch([PIN], tmp_path / "given")
    (tmp_path / "given" / PIN.file).write_bytes(b"another version")
    with pytest.raises(ValueError, match="its SHA-256 differs"):
        fetch([PIN], tmp_path / "given")
    assert release.sent == []


def test_pip_gets_a_wheel_only_if_its_hash_is_right(release, tmp_path):
    name, files = as_wheel("sample", "1.0", {"sample.py": b""})
    (tmp_path / "release" / name).write_bytes(content := zipped(files))
    with pytest.raises(ValueError, match="DO NOT MATCH THE HASHES"):
        fetch([Pin(name, PIN.sha256, "pip")], None)
    assert not (tmp_path / "cache" / name).exists()
    pin = Pin(name, hashlib.sha256(content).hexdigest(), "pip")
    assert fetch([pin], None)[name].read_bytes() == content


def test_a_folder_with_files_in_it_is_left_alone(release, tmp_path):
    with pytest.raises(ValueError, match="not an empty folder"):
        build_live(tmp_path / "release")
    assert [path.name for path in (tmp_path / "release").iterdir()] == [PIN.file]


def test_every_dependency_is_pinned():
    assert {name for pin in PACKAGES.values() for name in pin.depends} <= PACKAGES.keys()
