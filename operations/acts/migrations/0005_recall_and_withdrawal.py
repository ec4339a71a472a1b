import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

GUARD = """
CREATE OR REPLACE FUNCTION acts_guard_version() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    open_columns text[];
BEGIN
    IF TG_OP = 'UPDATE' THEN
        open_columns := CASE OLD.status || '>' || NEW.status
            WHEN 'submitted>draft' THEN '{status,returned_by_id,returned_at,return_reason,recalled_by_id,recalled_at}'
            WHEN 'submitted>approved' THEN '{status,approved_by_id,approved_at,effective_from}'
            WHEN 'approved>in_force' THEN '{status,in_force_at}'
            WHEN 'approved>superseded' THEN '{status,superseded_at}'
            WHEN 'approved>withdrawn' THEN '{status,withdrawn_by_id,withdrawn_at,withdrawal_reason}'
            WHEN 'in_force>superseded' THEN '{status,superseded_at}'
            ELSE '{}' END;
        IF (OLD.status = 'draft' AND NEW.status IN ('draft', 'submitted'))
            OR to_jsonb(OLD) - open_columns = to_jsonb(NEW) - open_columns
        THEN
            RETURN NEW;
        END IF;
    ELSIF TG_OP = 'DELETE' AND OLD.status = 'draft' THEN
        RETURN OLD;
    END IF;
    RAISE EXCEPTION 'a submitted act never changes' USING ERRCODE = 'restrict_violation';
END $$;
"""
STATUSES = [
    ("draft", "draft"),
    ("submitted", "submitted"),
    ("approved", "approved"),
    ("in_force", "in force"),
    ("superseded", "superseded"),
    ("withdrawn", "approval withdrawn"),
]


def someone() -> models.ForeignKey:  # type: ignore[type-arg]
    return models.ForeignKey(settings.AUTH_USER_MODEL, django.db.models.deletion.PROTECT, null=True, related_name="+")


class Migration(migrations.Migration):
    dependencies = (("acts", "0004_route_book"), migrations.swappable_dependency(settings.AUTH_USER_MODEL))
    operations = (
        migrations.AddField("actversion", "recalled_by", someone()),
        migrations.AddField("actversion", "recalled_at", models.DateTimeField(null=True)),
        migrations.AddField("actversion", "withdrawn_by", someone()),
        migrations.AddField("actversion", "withdrawn_at", models.DateTimeField(null=True)),
        migrations.AddField("actversion", "withdrawal_reason", models.TextField(default="", db_default="")),
        migrations.AlterField(
            "actversion", "status", models.CharField(max_length=16, choices=STATUSES, default="draft")
        ),
        migrations.RunSQL([GUARD], migrations.RunSQL.noop),
    )
