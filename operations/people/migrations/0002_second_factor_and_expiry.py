from django.db import migrations, models

import operations.people.models


class Migration(migrations.Migration):
    dependencies = [("people", "0001_initial")]

    operations = [
        migrations.AddField("staff", "has_second_factor", models.BooleanField(default=False, db_default=False)),
        # Tokens that had no end get the usual lifetime, counted from now.
        migrations.AlterField(
            "token", "expires_at", models.DateTimeField(default=operations.people.models.usual_expiry)
        ),
    ]
