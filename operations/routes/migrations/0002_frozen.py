from django.db import migrations

TABLES = ("routes_drawntable", "routes_tablestep")
FORWARD = """
CREATE TRIGGER frozen BEFORE UPDATE OR DELETE OR TRUNCATE ON {table}
    FOR EACH STATEMENT EXECUTE FUNCTION journal_refuse_change();
"""


class Migration(migrations.Migration):
    dependencies = (("routes", "0001_initial"), ("journal", "0002_append_only"))
    operations = (
        migrations.RunSQL(
            [FORWARD.format(table=table) for table in TABLES], [f"DROP TRIGGER frozen ON {table};" for table in TABLES]
        ),
    )
