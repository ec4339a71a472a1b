"""The product's settings, made quick for tests."""

import secrets

from depot.settings import *  # noqa: F403

SECRET_KEY = secrets.token_urlsafe(50)
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
