from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("monitoring", "0001_initial")]

    operations = [
        migrations.AddField(
            model_name="upload",
            name="bring_back",
            field=models.BooleanField(db_default=False, default=False),
        ),
    ]
