"""Django's settings. What an operator may change comes from the environment: see `portal.environment`."""

from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
import django_stubs_ext
from corsheaders.defaults import default_headers
from csp.constants import NONE, SELF
from django.core.exceptions import ImproperlyConfigured
from platformdirs import user_data_dir

from graph.runtime import datafolder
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

SEARCH_ENGINE = env.text("TARINASTO_SEARCH")
HAYSTACK_CONNECTIONS = {"default": engines.connection(SEARCH_ENGINE)}
# A model that cannot be used is no reason not to start: search then works by words.
ENCODER = env.text("TARINASTO_ENCODER")

# The editor

SKOSMOS_URL = env.url("TARINASTO_SKOSMOS_URL").rstrip("/")
# The vocabularies to search, by the kind of thing that a field takes.
SKOSMOS_VOCABULARIES = {
    "concept": env.text("TARINASTO_SKOSMOS_SUBJECTS"),
    "place": env.text("TARINASTO_SKOSMOS_PLACES"),
}
# An editor's form with many editions open has more fields than Django's default of 1,000.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000

# Open data and maps

QUERY_SLOTS = int(env.number("TARINASTO_QUERY_SLOTS"))
QUERY_SECONDS = env.number("TARINASTO_QUERY_SECONDS", least=0.1)
QUERY_MEGABYTES = int(env.number("TARINASTO_QUERY_MEGABYTES", least=200))
QUERY_ROWS = int(env.number("TARINASTO_QUERY_ROWS", least=1))
TILE_URL = env.url("TARINASTO_TILE_URL")
TILE_CREDIT = env.text("TARINASTO_TILE_CREDIT")

# Django

INSTALLED_APPS = [
    # Ours, each after those that it uses.
    "graph",
    "web",
    "works",
    "authors",
    "search",
    "recommendations",
    "community",
    "ingest",
    "explore",
    "editor",
    "portal",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.sitemaps",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "corsheaders",
    "haystack",
    "js_lib_leaflet",
    "rest_framework",
    "drf_spectacular",
]

MIDDLEWARE = [
    "portal.logs.RequestLogMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "corsheaders.middleware.CorsMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "django.middleware.http.ConditionalGetMiddleware",
    "community.middleware.PrivacyMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "community.middleware.RefusalMiddleware",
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
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "portal.context_processors.site",
                "community.context_processors.account",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "web.templatetags.web",
                "web.templatetags.cards",
            ],
        },
    }
]
FORM_RENDERER = "community.form_renderer.FormRenderer"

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
elif _database["ENGINE"].endswith("postgresql"):
    env.require("DATABASE_URL", "psycopg", "postgres")
    _database["OPTIONS"] = {"connect_timeout": 5} | _database.get("OPTIONS", {})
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
    "formatters": {"plain": {"()": "portal.logs.Formatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        "tarinasto.meaning": {"level": "INFO"},
        "tarinasto.requests": {"level": "INFO" if env.number("TARINASTO_LOG_REQUESTS") else "WARNING"},
    },
}

CACHES: dict[str, dict[str, Any]] = {
    # Shared by the workers, for the limits on signing in. A migration makes its table.
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "community_cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    },
    # For counting API requests, which must not cost a write to the database.
    "requests": {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "OPTIONS": {"MAX_ENTRIES": 10_000},
    },
}
if env.text("TARINASTO_CACHE_URL"):
    CACHES = {alias: env.cache_server("TARINASTO_CACHE_URL") for alias in CACHES}

# Accounts and mail

PUBLIC_URL = env.url("TARINASTO_PUBLIC_URL").rstrip("/")
if PUBLIC_URL:
    if urlsplit(PUBLIC_URL).path:
        raise ImproperlyConfigured("TARINASTO_PUBLIC_URL must have no path.")
    ALLOWED_HOSTS.append(urlsplit(PUBLIC_URL).hostname or "")
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = PUBLIC_URL.startswith("https:")
# Without a trusted proxy no request is known to be secure, and the redirect would never end.
if SESSION_COOKIE_SECURE and TRUSTED_PROXIES:
    SECURE_SSL_REDIRECT = True
    SECURE_SSL_HOST = urlsplit(PUBLIC_URL).netloc
    # Monitors and scripts on the machine itself speak plain HTTP.
    SECURE_REDIRECT_EXEMPT = ["^healthz$", "^api/", "^sparql$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    # HSTS for subdomains, and preloading, would bind hosts that the portal does not own.
    SILENCED_SYSTEM_CHECKS = ["security.W005", "security.W021"]
CSRF_FAILURE_VIEW = "community.view_helpers.csrf_failure"
MESSAGE_STORAGE = "django.contrib.messages.storage.cookie.CookieStorage"

SENDS_MAIL = bool(env.text("TARINASTO_MAIL_URL"))
if not SENDS_MAIL:
    EMAIL_BACKEND = "django.core.mail.backends.dummy.EmailBackend"
elif not PUBLIC_URL:
    raise ImproperlyConfigured("TARINASTO_MAIL_URL needs TARINASTO_PUBLIC_URL, for the links in mail.")
else:
    globals().update(env.mail_server("TARINASTO_MAIL_URL"))
    DEFAULT_FROM_EMAIL = env.text("TARINASTO_MAIL_FROM") or f"tarinasto@{urlsplit(PUBLIC_URL).hostname}"
    EMAIL_TIMEOUT = 10

AUTH_USER_MODEL = "community.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "community:shelves"
LOGOUT_REDIRECT_URL = "home"
ACCOUNT_ADAPTER = "community.accounts.adapter.Adapter"
ACCOUNT_LOGIN_METHODS = {"username", "email"}
ACCOUNT_SIGNUP_FIELDS = ["username*", "email*", "password1*"]
ACCOUNT_SIGNUP_FORM_HONEYPOT_FIELD = "website"
ACCOUNT_EMAIL_VERIFICATION = "mandatory" if SENDS_MAIL else "none"
ACCOUNT_EMAIL_SUBJECT_PREFIX = "[Tarinasto] "
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_MAX_EMAIL_ADDRESSES = 3
ACCOUNT_USERNAME_VALIDATORS = "community.accounts.models.NAME_VALIDATORS"
ALLAUTH_TRUSTED_PROXY_COUNT = TRUSTED_PROXIES

# The API

CORS_ALLOW_ALL_ORIGINS = True
CORS_ALLOW_METHODS = ["GET", "HEAD", "OPTIONS"]
CORS_ALLOW_HEADERS = [*(name for name in default_headers if name != "authorization"), "if-none-match"]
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
