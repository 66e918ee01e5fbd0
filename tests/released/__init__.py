"""What released versions wrote. These constants are in their backups, so they never change."""

from husk.paths import CODE_ROOT

RELEASES = CODE_ROOT / "tests" / "fixtures" / "released"
OWNER = "owner@example.org"
PASSWORD = "released-example-password"
TICKET = "ใบชั่งตัวอย่าง: an example ticket\n".encode()
