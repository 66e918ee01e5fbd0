"""django-allauth's routes. Those that are a later step of signing in lead back to the sign-in page out of turn."""

from tests.access.matrix import ANYONE, SIGNED_IN, Route

_OPEN = [
    "account_login",
    "account_logout",
    "account_signup",
    "account_inactive",
    "account_email_verification_sent",
    "account_reset_password",
    "account_reset_password_done",
    "account_reset_password_from_key_done",
    "account_confirm_login_code",
    "mfa_authenticate",
]
_OWN_ACCOUNT = ["account_email", "account_change_password", "mfa_index"]
# These may answer 403 or 404 even when signed in: nobody here has a password or an authenticator.
_OWN_CREDENTIALS = [
    "account_set_password",
    "account_reauthenticate",
    "account_request_reauthentication_code",
    "account_confirm_reauthentication_code",
    "mfa_reauthenticate",
    "mfa_activate_totp",
    "mfa_deactivate_totp",
    "mfa_view_recovery_codes",
    "mfa_generate_recovery_codes",
    "mfa_download_recovery_codes",
]

ROUTES = [
    *(Route(name, ANYONE) for name in _OPEN),
    Route("account_confirm_email", ANYONE, arguments=lambda world: {"key": "unknown"}),
    Route("account_reset_password_from_key", ANYONE, arguments=lambda world: {"uidb36": "1", "key": "unknown"}),
    *(Route(name, SIGNED_IN) for name in _OWN_ACCOUNT),
    *(Route(name, SIGNED_IN, answers=(403, 404)) for name in _OWN_CREDENTIALS),
]
