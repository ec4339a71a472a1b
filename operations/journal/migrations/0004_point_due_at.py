from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("journal", "0003_search_index"),
    ]

    operations = [
        migrations.AddField(
            model_name="head",
            name="point_due_at",
            field=models.DateTimeField(null=True),
        ),
    ]
