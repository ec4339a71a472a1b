from importlib import import_module

from django.apps import AppConfig


class DepotConfig(AppConfig):
    name = "depot"

    def ready(self) -> None:
        # Tasks sent from any process must go through our Celery application, not Celery's default one.
        import_module("depot.celery")
