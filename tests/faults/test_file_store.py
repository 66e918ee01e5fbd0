from tests.faults.file_store import with_store_away
from tests.faults.plant import Plant


def test_nothing_is_half_stored_while_the_folder_of_files_is_away(site, settings):
    folder = settings.MEDIA_ROOT
    aside = folder.with_name("unmounted")

    def take_away():
        folder.rename(aside)
        folder.touch()  # closes the way even for root

    def bring_back():
        folder.unlink()
        aside.rename(folder)

    with_store_away(Plant(site.url), take_away, bring_back)
