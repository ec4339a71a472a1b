"""Django settings. What differs between installations comes from the environment: see docs/operator.md."""

import os
from datetime import timedelta
from pathlib import Path

import django_stubs_ext

from depot import api_settings, environment, static

django_stubs_ext.monkeypatch()

PACKAGE_DIR = Path(__file__).resolve().parent
BASE_DIR = PACKAGE_DIR.parent
DATA_DIR = environment.data_folder()
CHECKPOINT_DIR = DATA_DIR / (os.environ.get("DEPOT_CHECKPOINTS") or "checkpoints")

# Django refuses to sign anything with an empty key. The `depot` command supplies the data folder's.
SECRET_KEY = os.environ.get("DEPOT_SECRET_KEY", "")
DEBUG = False
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", *environment.listed("DEPOT_HOSTS")]
BEHIND_HTTPS = environment.switch("DEPOT_BEHIND_HTTPS")
if BEHIND_HTTPS:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
    # Monitors ask the server itself, past the proxy.
    SECURE_REDIRECT_EXEMPT = [r"^healthz$", r"^metrics$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
# How many proxies of ours append to X-Forwarded-For. With none, the header is only the client's word.
PROXIES = environment.number("DEPOT_PROXIES", 1) if BEHIND_HTTPS or os.environ.get("DEPOT_PROXIES") else 0

METRICS_TOKEN = os.environ.get("DEPOT_METRICS_TOKEN", "")

DATABASE_URL = os.environ.get("DATABASE_URL", "")
REDIS_URL = os.environ.get("REDIS_URL", "")
DATABASES = {"default": environment.database(DATABASE_URL)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

INSTALLED_APPS = [
    "depot",
    "operations.web",
    "operations.plan",
    "operations.people",
    "operations.journal",
    "operations.acts",
    "operations.printing",
    "operations.circulation",
    "operations.imports",
    "operations.editor",
    "operations.routes",
    "operations.signalling",
    "operations.training",
    "operations.practice",
    "operations.orders",
    "operations.shift",
    "operations.night",
    "operations.console",
    "operations.history",
    "operations.evidence",
    "operations.overview",
    "operations.demo",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.postgres",
    "axes",
    "django_otp",
    "django_otp.plugins.otp_static",
    "django_otp.plugins.otp_totp",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "depot.middleware.protective_headers",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "operations.web.middleware.LanguageMiddleware",
    "operations.web.middleware.RefuseNulMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]

# A handover sheet sends a field for each item, and a large yard never surveyed has thousands.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000

ROOT_URLCONF = "depot.urls"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        # A wheel carries the templates inside this package; a checkout keeps them at the top.
        "DIRS": [PACKAGE_DIR / "templates" if (PACKAGE_DIR / "templates").is_dir() else BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "libraries": {"i18n": "operations.web.phrases"},
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]

AUTH_USER_MODEL = "people.Staff"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
AUTHENTICATION_BACKENDS = ["operations.people.sessions.StaffBackend"]
SESSION_ENGINE = "operations.people.sessions"
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "sign-in"
# Outlasts a 12-hour shift with its handovers, and ends before the next one begins.
SESSION_COOKIE_AGE = 16 * 3600

AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=5)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_CLIENT_IP_CALLABLE = "operations.people.throttle.address_of"
AXES_USERNAME_CALLABLE = "operations.people.throttle.counted_login"
AXES_USERNAME_FORM_FIELD = "username"
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_SENSITIVE_PARAMETERS = ["code", "current", "password_again", "csrfmiddlewaretoken"]
AXES_ENABLE_ADMIN = False
# The forms enforce the lock themselves, so that no other request pays for axes' middleware or backend.
SILENCED_SYSTEM_CHECKS = ["axes.W002", "axes.W003"]
SILENCED_SYSTEM_CHECKS += ["templates.W003"]  # our `i18n` is meant to take the place of Django's

SECOND_FACTOR_REQUIRED = environment.switch("DEPOT_REQUIRE_SECOND_FACTOR")
OTP_TOTP_ISSUER = "Metro Depot"
# django-otp's own delay is per person, so it would let one address lock out all others.
OTP_TOTP_THROTTLE_FACTOR = OTP_STATIC_THROTTLE_FACTOR = 0

LANGUAGE_CODE = "ru"
LANGUAGES = [("ru", "Русский"), ("en", "English")]
LOCALE_PATHS = [BASE_DIR / "operations" / "locale"]
TIME_ZONE = "UTC"
USE_TZ = True

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
WHITENOISE_ALLOW_ALL_ORIGINS = False
WHITENOISE_ADD_HEADERS_FUNCTION = static.revalidate_by_content

REST_FRAMEWORK = api_settings.REST_FRAMEWORK
SPECTACULAR_SETTINGS = api_settings.SPECTACULAR_SETTINGS

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"chosen": {"()": "depot.logs.formatter"}},
    "filters": {"without_repeats": {"()": "depot.logs.WithoutRepeats"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "chosen", "filters": ["without_repeats"]}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    # A refusal is an everyday answer, and the journal already has it.
    "loggers": {
        "django": {"level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "depot.security": {"level": "INFO"},
    },
}
