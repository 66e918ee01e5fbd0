"""The Celery app. Apps declare their tasks with `shared_task`, in a module or package named `tasks`."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

app = Celery("husk")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# The current app is per thread. Without a default, the web server's threads would publish to a broker on localhost.
app.set_default()
