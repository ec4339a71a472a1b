from django.db import migrations

# Every command rewrites the state, and compressing it takes longer than writing it whole.
FORWARD = "ALTER TABLE journal_head ALTER state SET STORAGE EXTERNAL, SET (toast_tuple_target = 8160)"
BACKWARD = "ALTER TABLE journal_head ALTER state SET STORAGE EXTENDED, RESET (toast_tuple_target)"


class Migration(migrations.Migration):
    dependencies = (("journal", "0005_attendants"),)
    operations = (migrations.RunSQL([FORWARD], [BACKWARD]),)
