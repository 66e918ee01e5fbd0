"""E-mail: written in the recipient's language, and sent by the worker once the change has committed."""

import logging
from collections.abc import Mapping

from django.conf import settings
from django.db import transaction
from django.template import Context, Engine
from django.utils import translation

from projects.models import User
from projects.tasks import deliver_mail

logger = logging.getLogger(__name__)


def send(recipient: User | str, template: str, context: Mapping[str, object]) -> None:
    """Send `<template>.txt`, whose first line is the subject. It also sees `recipient` and `site_url`.

    Someone who has no account, or has chosen no language, is written to in the active language.
    """
    address, language = (recipient.email, recipient.language) if isinstance(recipient, User) else (recipient, "")
    variables = {"recipient": recipient, "site_url": settings.SITE_URL.rstrip("/"), **context}
    with translation.override(language or translation.get_language()):
        text = Engine.get_default().get_template(f"{template}.txt").render(Context(variables, autoescape=False))
    subject, _, body = text.strip().partition("\n")
    queue(address, f"[Husk] {subject}", body.strip())


def queue(address: str, subject: str, body: str) -> None:
    subject = " ".join(subject.split())

    def hand_over() -> None:
        try:
            deliver_mail.delay(address, subject, body)
        except Exception:
            logger.exception("Could not queue an e-mail; sending it directly.")
            deliver_mail(address, subject, body)

    transaction.on_commit(hand_over, robust=True)
