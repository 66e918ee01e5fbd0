from smtplib import SMTPRecipientsRefused

from celery import shared_task
from django.core.mail import send_mail


@shared_task(
    queue="bulk", autoretry_for=(OSError,), dont_autoretry_for=(SMTPRecipientsRefused,), retry_backoff=10, max_retries=8
)
def deliver_mail(address: str, subject: str, body: str) -> None:
    send_mail(subject, body, None, [address])
