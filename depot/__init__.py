"""The Django project: settings, URLs, Celery, the `depot` command and the embedded servers."""
