import subprocess
import sys

import pytest

from tests.servers import ROOT, clean_environment


@pytest.fixture(scope="session")
def bundle(tmp_path_factory):
    """The unpacked bundle, far from the checkout."""
    folder = tmp_path_factory.mktemp("bundle")
    build = [ROOT / "deploy/bundle/build", folder]
    archive = subprocess.check_output(build, env=clean_environment(PYTHON=sys.executable), text=True).strip()
    subprocess.run(["tar", "--extract", "--file", archive], cwd=folder, check=True)
    return folder / archive.removesuffix(".tar")


@pytest.fixture(scope="session")
def installation(bundle, tmp_path_factory):
    """Installed by the bundle's own script, whose pip has no index and reads no settings."""
    folder = tmp_path_factory.mktemp("installation")
    subprocess.run([bundle / "install", folder], env=clean_environment(PYTHON=sys.executable), check=True)
    return folder
