from django.db import migrations, models

FORWARD = """
CREATE FUNCTION acts_guard_attachment() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION 'the file of an appendix never changes' USING ERRCODE = 'restrict_violation';
END $$;

CREATE TRIGGER frozen BEFORE UPDATE OR DELETE OR TRUNCATE ON acts_attachment
    FOR EACH STATEMENT EXECUTE FUNCTION acts_guard_attachment();
"""
BACKWARD = "DROP FUNCTION acts_guard_attachment CASCADE;"


class Migration(migrations.Migration):
    dependencies = (("acts", "0002_frozen_once_submitted"),)
    operations = (
        migrations.CreateModel(
            name="EarlierText",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("revision", models.PositiveIntegerField()),
                ("source", models.TextField()),
                ("act", models.ForeignKey(on_delete=models.CASCADE, related_name="earlier", to="acts.actversion")),
            ],
        ),
        migrations.RunSQL([FORWARD], [BACKWARD]),
    )
