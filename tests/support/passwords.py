from django.contrib.auth.hashers import PBKDF2PasswordHasher


class QuickHasher(PBKDF2PasswordHasher):
    """The real algorithm with one round, so that a real site accepts the passwords that tests set."""

    iterations = 1
