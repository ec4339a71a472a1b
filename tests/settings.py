"""The product's settings, made quick for tests. conftest.py starts the servers when a test first needs them."""

import gc
import os
import secrets
import tempfile
from pathlib import Path

from depot import environment
from depot.settings import *  # noqa: F403
from depot.translations.catalogue import compile_if_stale

gc.set_threshold(50_000)  # by default, a tenth of the tests' time goes on collecting garbage

compile_if_stale()  # before Django loads the catalogue

SECRET_KEY = secrets.token_urlsafe(50)
# Never the keys and checkpoints of an installation in this checkout.
DATA_DIR = Path(tempfile.gettempdir(), f"depot-test-{secrets.token_hex(8)}")
CHECKPOINT_DIR = DATA_DIR / "checkpoints"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or every test client would read all the static files

DATABASES = {"default": environment.database(os.environ.get("DATABASE_URL") or "postgresql:///not-started")}
DATABASES["default"]["TEST"] = {"NAME": f"test_depot_{secrets.token_hex(4)}"}
