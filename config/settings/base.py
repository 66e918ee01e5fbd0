"""What every installation shares."""

from typing import Any

import django_stubs_ext
import fontpkg_sarabun

from husk import paths
from husk.keys import Keys
from husk.translations.compilation import compiled_locale_directory

# Lets annotations such as QuerySet[Project] and ModelForm[Project] be evaluated.
django_stubs_ext.monkeypatch()

BASE_DIR = paths.ASSETS
DATA_DIR = paths.data_directory()

# As PEM. The public keys are the current one and then every retired one.
SIGNING_KEY = Keys(DATA_DIR).signing_key()
SIGNING_PUBLIC_KEYS = Keys(DATA_DIR).public_keys()

INSTALLED_APPS = [
    "config",
    "projects",
    "monitoring",
    "calculations",
    "verification",
    "reports",
    "chartkick.django",  # for the Chart.js that it ships
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "pgtrigger",
    "rest_framework",
]

MIDDLEWARE = [
    "config.middleware.health_check",
    "config.middleware.request_log",
    "django.middleware.security.SecurityMiddleware",
    "config.middleware.content_security_policy",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "projects.middleware.chosen_language",
    "projects.middleware.limit_request_size",
    "projects.middleware.whole_page_sign_in",
]

ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

FORM_RENDERER = "projects.forms.rendering.FormRenderer"
TEMPLATES: list[dict[str, Any]] = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.i18n",
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "projects.context.layout",
            ],
        },
    },
]

# Static files are served from where they lie, so no installation has a collectstatic step.
STATIC_URL = "/static/"
STATICFILES_DIRS = [BASE_DIR / "static", ("fonts", fontpkg_sarabun.ROOT / "files")]
WHITENOISE_USE_FINDERS = True

# Evidence, uploads and rendered reports go through the default storage, and only views serve them.
MEDIA_ROOT = DATA_DIR / "files"
# The entry grid posts a field for each cell.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000
FILE_UPLOAD_PERMISSIONS = 0o600
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700

TIME_ZONE = "Asia/Bangkok"
LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("th", "ไทย")]
LOCALE_PATHS = [compiled_locale_directory(BASE_DIR / "locale")]
