import base64
import re
import time

import pytest
from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP
from django.test import Client
from django.urls import reverse

from projects.models import User
from tests.support.factories import PASSWORD, make_user

pytestmark = pytest.mark.django_db

PROFILE = "/accounts/profile/"
NEWCOMER = {"name": "Engineer", "organisation": "Rice mill", "email": "Engineer@Example.org", "password1": PASSWORD}


def sign_in(user, password=PASSWORD):
    client = Client()
    return client, client.post("/accounts/login/", {"login": user.email.upper(), "password": password})


def is_signed_in(client):
    return client.get(PROFILE).status_code == 200


def link_in(message):
    return re.search(r"/accounts/\S+", message.body)[0]


def test_signing_up_makes_an_account_with_its_own_organisation(client):
    client.post(reverse("account_signup"), NEWCOMER, headers={"Accept-Language": "th"})

    user = User.objects.get()
    assert (user.email, user.organisation.name, user.language) == ("engineer@example.org", "Rice mill", "th")
    assert is_signed_in(client)
    assert not user.is_administrator


def test_where_mail_works_the_address_must_be_confirmed_first(client, settings, mailoutbox, committed):
    settings.ACCOUNT_EMAIL_VERIFICATION = "mandatory"
    with committed():
        client.post(reverse("account_signup"), NEWCOMER)
    assert not is_signed_in(client)

    client.post(link_in(mailoutbox[0]))

    assert is_signed_in(client)


def test_a_forgotten_password_is_reset_by_a_mail_in_the_users_language(client, mailoutbox, committed):
    user = make_user(password=PASSWORD, language="th")
    with committed():
        client.post(reverse("account_reset_password"), {"email": user.email})

    form = client.get(link_in(mailoutbox[0])).url
    client.post(form, {"password1": "another-long-phrase", "password2": "another-long-phrase"})

    assert mailoutbox[0].subject == "[Husk] ตั้งรหัสผ่านใหม่"
    assert not is_signed_in(sign_in(user)[0])
    assert is_signed_in(sign_in(user, "another-long-phrase")[0])


def test_a_weak_password_is_refused_in_thai(client):
    response = client.post(
        reverse("account_signup"), NEWCOMER | {"password1": "1234"}, headers={"Accept-Language": "th"}
    )

    assert "รหัสผ่านสั้นเกินไป ต้องมีอย่างน้อย 10 ตัวอักษร" in response.text
    assert not User.objects.exists()


def test_five_wrong_passwords_lock_out_even_the_right_one():
    user = make_user(password=PASSWORD)
    for _ in range(5):
        sign_in(user, "wrong")

    client, response = sign_in(user)

    assert "Too many failed login attempts" in response.text
    assert not is_signed_in(client)


def test_with_two_factors_the_password_alone_is_not_enough():
    user = make_user(password=PASSWORD)
    client, _ = sign_in(user)
    client.post(reverse("account_reauthenticate"), {"password": PASSWORD})
    secret = client.get(reverse("mfa_activate_totp")).context["form"].secret
    authenticator = TOTP(base64.b32decode(secret), 6, SHA1(), 30)
    client.post(reverse("mfa_activate_totp"), {"code": authenticator.generate(time.time()).decode()})

    client, response = sign_in(user)
    client.post(response.url, {"code": authenticator.generate(time.time() - 3600).decode()})
    assert not is_signed_in(client)

    client.post(response.url, {"code": authenticator.generate(time.time() + 30).decode()})
    assert is_signed_in(client)


def test_the_browser_picks_the_language_until_the_switch_overrides_it(client):
    def language(client):
        return client.get("/accounts/password/reset/", headers={"Accept-Language": "th-TH"})["Content-Language"]

    assert language(client) == "th"
    assert client.post(reverse("projects:language"), {"language": "en", "next": "https://example.org/"}).url == "/"
    assert language(client) == "en"

    user, phone = make_user(), Client()
    for device in (client, phone):
        device.force_login(user)
    client.post(reverse("projects:language"), {"language": "en"})
    assert language(phone) == "en"
    client.post(PROFILE, {"name": user.name, "language": ""})
    assert language(client) == "th"


def test_an_ended_session_sends_the_whole_page_to_sign_in(client):
    response = client.get(PROFILE, headers={"HX-Request": "true", "HX-Current-URL": "http://testserver/projects/1/"})

    assert response["HX-Redirect"] == "/accounts/login/?next=/projects/1/"
