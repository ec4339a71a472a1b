from django.db import migrations, models

FORWARD = """
CREATE TRIGGER frozen BEFORE UPDATE OR DELETE OR TRUNCATE ON acts_routebook
    FOR EACH STATEMENT EXECUTE FUNCTION journal_refuse_change();
"""


class Migration(migrations.Migration):
    dependencies = (("acts", "0003_drafts_and_files"), ("journal", "0002_append_only"))
    operations = (
        migrations.CreateModel(
            name="RouteBook",
            fields=[
                ("fingerprint", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("source", models.TextField()),
            ],
        ),
        migrations.RunSQL([FORWARD], ["DROP TRIGGER frozen ON acts_routebook;"]),
    )
