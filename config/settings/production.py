"""External PostgreSQL, Redis and SMTP, and optionally S3, behind a proxy that ends TLS. See docs/deployment.md."""

import ssl
from urllib.parse import urlsplit

import environ
from botocore.config import Config
from django.core.exceptions import ImproperlyConfigured

_env = environ.Env()

_required = ["HUSK_SECRET_KEY", "HUSK_SITE_URL", "HUSK_DATABASE_URL", "HUSK_REDIS_URL", "HUSK_EMAIL_URL"]
_bucket = _env.str("HUSK_S3_BUCKET", default="")
if _bucket:
    _required += ["HUSK_S3_ACCESS_KEY", "HUSK_S3_SECRET_KEY"]
if _missing := [name for name in _required if not _env.ENVIRON.get(name)]:
    raise ImproperlyConfigured(f"Production needs these environment variables: {', '.join(_missing)}.")
for _name, _schemes in {
    "HUSK_DATABASE_URL": ("postgresql://", "postgres://"),
    "HUSK_REDIS_URL": ("redis://", "rediss://"),
    "HUSK_EMAIL_URL": ("smtp://", "smtp+tls://", "smtp+ssl://"),
}.items():
    if not _env.str(_name).startswith(_schemes):
        raise ImproperlyConfigured(f"{_name} must start with {' or '.join(_schemes)}.")

EMBEDDED = False
DEBUG = False

# Read directly: django-environ would take a value that starts with $ for the name of another variable.
SECRET_KEY = _env.ENVIRON["HUSK_SECRET_KEY"]
SECRET_KEY_FALLBACKS = _env.ENVIRON.get("HUSK_OLD_SECRET_KEYS", "").split()
if len(SECRET_KEY) < 50 or len(set(SECRET_KEY)) < 10:
    raise ImproperlyConfigured("HUSK_SECRET_KEY must be at least 50 random characters. Try: openssl rand -hex 32")

SITE_URL = _env.str("HUSK_SITE_URL").rstrip("/")
_site = urlsplit(SITE_URL)
if _site.scheme != "https" or not _site.hostname or _site.path:
    raise ImproperlyConfigured("HUSK_SITE_URL must be an https address with no path, such as https://husk.example.org.")
ALLOWED_HOSTS = [_site.hostname]
CSRF_TRUSTED_ORIGINS = [SITE_URL]

ALLAUTH_TRUSTED_PROXY_COUNT = _env.int("HUSK_PROXY_COUNT", default=1)
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
SECURE_SSL_REDIRECT = True
SECURE_HSTS_SECONDS = 365 * 24 * 3600
SECURE_HSTS_INCLUDE_SUBDOMAINS = True
SECURE_HSTS_PRELOAD = True
SESSION_COOKIE_SECURE = True
CSRF_COOKIE_SECURE = True
LANGUAGE_COOKIE_SECURE = True

DATABASES = {"default": {**_env.db_url("HUSK_DATABASE_URL"), "CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}}
DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)

CELERY_BROKER_URL = _env.str("HUSK_REDIS_URL")
if CELERY_BROKER_URL.startswith("rediss://"):  # by default, Celery would accept any certificate
    CELERY_BROKER_USE_SSL = {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True}
_prefix = _env.str("HUSK_REDIS_PREFIX", default="husk")
_timeouts = {"socket_connect_timeout": 2, "socket_timeout": 5}
CELERY_BROKER_TRANSPORT_OPTIONS = {
    "global_keyprefix": f"{_prefix}:",
    "visibility_timeout": 3600,
    "max_retries": 0,  # of a publisher only: a save must not wait for a broker that is down
    **_timeouts,
}
_cache = {
    "BACKEND": "django.core.cache.backends.redis.RedisCache",
    "LOCATION": CELERY_BROKER_URL,
    "KEY_PREFIX": _prefix,
    "OPTIONS": _timeouts,
}
CACHES = {"default": _cache | {"BACKEND": "config.cache.RedisOrMemoryCache"}, "heartbeats": _cache}

_email = _env.email_url("HUSK_EMAIL_URL")
EMAIL_BACKEND = _email["EMAIL_BACKEND"]
EMAIL_HOST = _email["EMAIL_HOST"]
EMAIL_USE_TLS = _email.get("EMAIL_USE_TLS", False)
EMAIL_USE_SSL = _email.get("EMAIL_USE_SSL", False)
EMAIL_PORT = _email["EMAIL_PORT"] or (465 if EMAIL_USE_SSL else 587 if EMAIL_USE_TLS else 25)
EMAIL_HOST_USER = _email["EMAIL_HOST_USER"] or ""
EMAIL_HOST_PASSWORD = _email["EMAIL_HOST_PASSWORD"] or ""
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = _env.str("HUSK_EMAIL_FROM", default="") or f"Husk <husk@{_site.hostname}>"

if _bucket:
    STORAGES = {
        "default": {
            "BACKEND": "storages.backends.s3.S3Storage",
            "OPTIONS": {
                "bucket_name": _bucket,
                "endpoint_url": _env.str("HUSK_S3_ENDPOINT", default="") or None,
                "region_name": _env.str("HUSK_S3_REGION", default="") or None,
                "access_key": _env.ENVIRON["HUSK_S3_ACCESS_KEY"],
                "secret_key": _env.ENVIRON["HUSK_S3_SECRET_KEY"],
                # By default a bucket that hangs would hold a request for five minutes.
                "client_config": Config(connect_timeout=5, read_timeout=30, retries={"total_max_attempts": 2}),
                "file_overwrite": False,
                "max_memory_size": 8 * 2**20,
            },
        },
        "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
    }
