"""Every package's pages, and its calls under /api/v1/."""

from importlib import import_module

from django.urls import include, path

from depot.health import healthz
from depot.metrics.views import metrics
from operations.web.urls import unknown

# Addresses are tried in turn, so the order steps come first.
PACKAGES = [
    "orders",
    "web",
    "plan",
    "people",
    "journal",
    "acts",
    "printing",
    "circulation",
    "imports",
    "editor",
    "routes",
    "signalling",
    "training",
    "practice",
    "shift",
    "night",
    "console",
    "history",
    "evidence",
    "overview",
    "demo",
]

_modules = [import_module(f"operations.{package}.urls") for package in PACKAGES]

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("metrics", metrics, name="metrics"),
    path("api/v1/", include([call for module in _modules for call in module.api])),
    *(page for module in _modules for page in module.pages),
    *unknown,
]

handler500 = "operations.web.server_error.server_error"
