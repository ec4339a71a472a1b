from celery import shared_task

from operations.imports import services


@shared_task
def forget_abandoned() -> None:
    """A staff list must not stay in the database, and in its backups, because nobody imports again."""
    services.forget_abandoned()
