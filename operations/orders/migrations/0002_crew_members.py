import json

import django.db.models.deletion
from django.apps.registry import Apps
from django.db import migrations, models


def list_open_crews(apps: Apps, schema_editor: object) -> None:
    orders, crews = apps.get_model("orders", "OrderRecord"), apps.get_model("orders", "CrewMember")
    for record in orders.objects.filter(state__in=("issued", "repeated", "confirmed", "cancelling")):
        if move := json.loads(record.body).get("move"):
            assistant = move.get("assistant") or {}
            for login in {record.recipient, assistant.get("login")} - {None}:
                crews.objects.create(order=record, login=login)


class Migration(migrations.Migration):
    dependencies = [
        ("orders", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="CrewMember",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "order_id", "login", blank=True, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("login", models.CharField(max_length=64)),
                (
                    "order",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="orders.orderrecord",
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["login"], name="crew_by_login")],
            },
        ),
        migrations.RunPython(list_open_crews, migrations.RunPython.noop),
    ]
