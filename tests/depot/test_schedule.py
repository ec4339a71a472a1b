from depot.celery import app


def test_every_scheduled_task_exists():
    app.autodiscover_tasks(force=True)
    scheduled = {entry["task"] for entry in app.conf.beat_schedule.values()}
    assert "operations.orders.tasks.sweep" in scheduled
    assert scheduled <= set(app.tasks)
