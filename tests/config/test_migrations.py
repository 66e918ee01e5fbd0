from django.core.management import call_command


def test_every_model_and_trigger_has_its_migration(db):
    call_command("makemigrations", check_changes=True, dry_run=True)  # exits if one is missing
