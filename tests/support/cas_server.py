"""Runs django-cas-server on loopback with one invented user, and prints its port."""

import sys

import django
import waitress
from django.conf import settings
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.urls import include, path

APPS = ("auth", "contenttypes", "sessions", "messages", "staticfiles")

settings.configure(
    SECRET_KEY="for tests",
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=__name__,
    STATIC_URL="/static/",
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": sys.argv[1]}},
    INSTALLED_APPS=[*(f"django.contrib.{name}" for name in APPS), "cas_server"],
    MIGRATION_MODULES=dict.fromkeys((*APPS, "cas_server")),
    MIDDLEWARE=[
        "django.contrib.sessions.middleware.SessionMiddleware",
        "django.contrib.messages.middleware.MessageMiddleware",
    ],
    TEMPLATES=[{"BACKEND": "django.template.backends.django.DjangoTemplates", "APP_DIRS": True}],
    CAS_AUTH_CLASS="cas_server.auth.TestAuthUser",
    CAS_TEST_USER="cleo",
    CAS_TEST_PASSWORD="cleo's password",
    CAS_TEST_ATTRIBUTES={
        "mail": "cleo@example.org",
        "displayName": "Cléo <Marsh>",
        "affiliation": ["staff", "member"],
    },
    # Either would make it ask the internet for its newest version.
    CAS_NEW_VERSION_HTML_WARNING=False,
    CAS_NEW_VERSION_EMAIL_WARNING=False,
)
django.setup()
call_command("migrate", run_syncdb=True, verbosity=0)
urlpatterns = [path("cas/", include("cas_server.urls", namespace="cas_server"))]

models = django.apps.apps.all_models["cas_server"]
service = models["servicepattern"].objects.create(name="Solander", pattern="^http://localhost/")
models["replaceattributname"].objects.create(name="*", service_pattern=service)

server = waitress.create_server(get_wsgi_application(), host="127.0.0.1", port=0)
print(server.effective_port, flush=True)
server.run()
