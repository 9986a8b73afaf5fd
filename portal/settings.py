"""Settings. What an operator may change comes from the environment: see `portal.environment`."""

from pathlib import Path
from typing import Any

import dj_database_url
import django_stubs_ext
from corsheaders.defaults import default_headers
from csp.constants import NONE, SELF
from django.core.exceptions import ImproperlyConfigured
from platformdirs import user_data_dir

from graph import datafolder
from portal import environment as env
from search import engines

django_stubs_ext.monkeypatch()

_PACKAGE = Path(__file__).resolve().parent
# Templates, static files and translations: inside the package in a wheel, beside it in a checkout.
ASSETS_DIR = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent
DATA_DIR = Path(env.text("TARINASTO_DATA") or user_data_dir("tarinasto")).expanduser().absolute()

SECRET_KEY = datafolder.prepare(DATA_DIR)
DEBUG = bool(env.number("TARINASTO_DEBUG"))

ALLOWED_HOSTS = [
    "localhost",
    "127.0.0.1",
    "[::1]",
    *env.text("TARINASTO_ALLOWED_HOSTS").replace(",", " ").split(),
]
TRUSTED_PROXIES = int(env.number("TARINASTO_PROXIES"))
if TRUSTED_PROXIES:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")

# The catalogue

SPARQL_URL = env.url("TARINASTO_SPARQL_URL")
SPARQL_UPDATE_URL = env.url("TARINASTO_SPARQL_UPDATE_URL")
SPARQL_TIMEOUT = env.number("TARINASTO_SPARQL_TIMEOUT", least=0.1)
if SPARQL_UPDATE_URL and not SPARQL_URL:
    raise ImproperlyConfigured("TARINASTO_SPARQL_UPDATE_URL is set, but TARINASTO_SPARQL_URL is not.")

# Functions of (draft, catalogue, update) that bring an index up to date before a snapshot is published.
DERIVED_INDEXES = ["search.indexing.update_index", "recommendations.building.update", "explore.index.update"]

HAYSTACK_CONNECTIONS = {"default": engines.connection(env.text("TARINASTO_SEARCH"))}
SEARCH_ANNOTATIONS: list[str] = []
# Whatever else the derived files depend on. When this changes, they are made again.
DERIVED_OPTIONS = [env.text("TARINASTO_SEARCH")]

# Open data and maps

QUERY_SLOTS = int(env.number("TARINASTO_QUERY_SLOTS"))
QUERY_SECONDS = env.number("TARINASTO_QUERY_SECONDS", least=0.1)
QUERY_MEGABYTES = int(env.number("TARINASTO_QUERY_MEGABYTES", least=200))
QUERY_ROWS = int(env.number("TARINASTO_QUERY_ROWS", least=1))
TILE_URL = env.url("TARINASTO_TILE_URL")
TILE_CREDIT = env.text("TARINASTO_TILE_CREDIT")

# Django

INSTALLED_APPS = [
    "portal",
    "explore",
    "ingest",
    "recommendations",
    "search",
    "authors",
    "works",
    "web",
    "graph",
    "django.contrib.staticfiles",
    "corsheaders",
    "haystack",
    "js_lib_leaflet",
    "rest_framework",
    "drf_spectacular",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "corsheaders.middleware.CorsMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "django.middleware.http.ConditionalGetMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "web.errors.StoreErrorMiddleware",
]

ROOT_URLCONF = "portal.urls"
WSGI_APPLICATION = "portal.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": ["django.template.context_processors.request", "portal.context.site"],
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "web.templatetags.web"],
        },
    }
]

_database: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "tarinasto.sqlite3"}
if env.text("DATABASE_URL"):
    try:
        _database = dict(dj_database_url.parse(env.text("DATABASE_URL")))
    except ValueError as error:
        raise ImproperlyConfigured(f"DATABASE_URL cannot be read: {error}") from None
if _database["ENGINE"].endswith("sqlite3"):
    _database["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
    }
DATABASES = {"default": _database | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

LANGUAGE_CODE = "fi"
LANGUAGES = [("fi", "Suomi"), ("sv", "Svenska"), ("en", "English")]
LOCALE_PATHS = [ASSETS_DIR / "locale"]
TIME_ZONE = "Europe/Helsinki"

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
# Served from where they are installed, so there is nothing to collect.
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0 if DEBUG else 3600
MEDIA_ROOT = DATA_DIR / "media"

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [NONE],
        "script-src": [SELF],
        "style-src": [SELF],
        "connect-src": [SELF],
        # The reader's browser loads covers from wherever the catalogue says they are.
        "img-src": [SELF, "https:", "http:"],
        "form-action": [SELF],
        "base-uri": [NONE],
        "frame-ancestors": [NONE],
    }
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django": {"handlers": [], "level": "ERROR"}},
}

# The API

CORS_ALLOW_ALL_ORIGINS = True
CORS_ALLOW_METHODS = ["GET", "HEAD", "OPTIONS"]
CORS_ALLOW_HEADERS = [*default_headers, "if-none-match"]
CORS_EXPOSE_HEADERS = ["ETag", "Retry-After"]
CORS_URLS_REGEX = r"^/(api/|dumps/|\.well-known/void|resolve/|(fi|sv|en)/\w+/\w{12}/)"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [],
    "UNAUTHENTICATED_USER": None,
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer", "web.api.renderers.PageRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_THROTTLE_CLASSES": ["web.api.throttling.ClientThrottle"],
    "DEFAULT_THROTTLE_RATES": {"client": f"{int(env.number('TARINASTO_API_RATE', least=1))}/minute"},
    "NUM_PROXIES": TRUSTED_PROXIES,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Tarinasto API",
    "DESCRIPTION": "Works, authors, characters and series of a library's fiction catalogue.",
    "VERSION": "1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SCHEMA_PATH_PREFIX": "/api/v1",
}
