import re
from datetime import timedelta
from unittest.mock import patch

import pytest
from django.core.exceptions import PermissionDenied
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from projects.errors import Conflict
from projects.models import ApiToken, Organisation, Role, User
from projects.services.invitations import accept_invitation, find_invitation, invite, withdraw_invitation
from projects.services.members import add_member, change_role, remove_member
from projects.services.tokens import authenticate_token, create_token, revoke_token
from projects.tasks import deliver_mail
from tests.support.factories import PASSWORD, make_member, make_user


def secret_of(link):
    return link.split("/")[-2]


@pytest.mark.parametrize("colleague", [True, False])
def test_an_invited_newcomer_signs_up_and_joins(owners_client, project, settings, mailoutbox, committed, colleague):
    settings.EMBEDDED, settings.ACCOUNT_EMAIL_VERIFICATION = False, "mandatory"
    offer = {"email": "New@Example.org", "role": "data_entry", "colleague": colleague}
    with committed():
        owners_client.post(reverse("projects:members_invite", args=[project.pk]), offer)
    link, newcomer = re.search(r"/invitations/\S+", mailoutbox[0].body)[0], Client()

    newcomer.get(link)
    answers = {"name": "Newcomer", "organisation": "Own firm", "password1": PASSWORD, "next": link}
    assert newcomer.post(reverse("account_signup"), answers).url == link
    newcomer.post(link)

    member = project.members.get(user__email="new@example.org")
    assert member.role == Role.DATA_ENTRY
    assert member.user.organisation.name == (project.organisation.name if colleague else "Own firm")
    assert newcomer.get(link).status_code == 404


def test_an_invitation_is_written_in_the_recipients_language(owner, project, mailoutbox, committed):
    project.name = "A & B <mill>"
    project.save()
    with committed():
        invite(owner, project, make_user(language="th").email, Role.VIEWER)

    assert mailoutbox[0].subject == "[Husk] คำเชิญเข้าร่วมโครงการ A & B <mill>"


def test_mail_is_sent_directly_when_the_broker_is_down(owner, project, mailoutbox, committed):
    with patch.object(deliver_mail, "delay", side_effect=ConnectionError), committed():
        invite(owner, project, "new@example.org", Role.VIEWER)

    assert [message.to for message in mailoutbox] == [["new@example.org"]]


def test_an_invitation_is_only_for_its_address(owner, project):
    invitation = find_invitation(secret_of(invite(owner, project, "new@example.org", Role.OWNER)))

    with pytest.raises(Conflict, match="is for new@"):
        accept_invitation(make_user(), invitation)


def test_an_invitation_ends_when_replaced_withdrawn_or_old(owner, project):
    guest = make_user()
    replaced, withdrawn = (secret_of(invite(owner, project, guest.email, Role.VIEWER)) for _ in range(2))
    opened = find_invitation(withdrawn)
    withdraw_invitation(owner, opened)
    old = secret_of(invite(owner, project, guest.email, Role.VIEWER))
    project.invitations.update(created_at=timezone.now() - timedelta(days=14))

    assert [find_invitation(secret) for secret in (replaced, withdrawn, old)] == [None] * 3
    with pytest.raises(Conflict, match="withdrawn"):
        accept_invitation(guest, opened)


def test_a_verifier_must_be_independent(owner, project):
    consultant = make_user()
    add_member(owner, project, consultant, Role.DATA_ENTRY)
    namesake = Organisation.objects.create(name=f" {project.organisation.name.upper()}")

    for organisation in (project.organisation, consultant.organisation, namesake):
        with pytest.raises(Conflict, match="another organisation"):
            invite(owner, project, make_user(organisation).email, Role.VERIFIER)
    with pytest.raises(Conflict, match="cannot verify"):
        change_role(owner, project, consultant, Role.VERIFIER)
    verifier = make_user()
    add_member(owner, project, verifier, Role.VERIFIER)
    with pytest.raises(Conflict, match="verifier's organisation"):
        add_member(owner, project, make_user(verifier.organisation), Role.DATA_ENTRY)


def test_independence_is_checked_again_when_an_invitation_is_accepted(owner, project):
    invitation = find_invitation(secret_of(invite(owner, project, "later@example.org", Role.VERIFIER)))

    with pytest.raises(Conflict, match="another organisation"):
        accept_invitation(make_user(project.organisation, email="later@example.org"), invitation)


def test_removal_ends_an_open_session_tokens_and_invitations_at_once(client, owner, project):
    partner = make_member(project, Role.OWNER)
    _, token = create_token(partner, project, "Weighbridge")
    link = invite(partner, project, "friend@example.org", Role.OWNER)
    client.force_login(partner)
    page = reverse("projects:members", args=[project.pk])
    assert client.get(page).status_code == 200

    remove_member(owner, project, partner)

    assert client.get(page).status_code == 404
    assert find_invitation(secret_of(link)) is None
    add_member(owner, project, partner, Role.VIEWER)
    assert authenticate_token(token) is None


def test_the_last_owner_can_neither_leave_nor_step_down(owners_client, owner, project):
    leave = reverse("projects:members_remove", args=[project.pk, owner.memberships.get().pk])

    assert "A project needs an owner" in owners_client.post(leave, follow=True).text
    with pytest.raises(Conflict, match="needs an owner"):
        change_role(owner, project, owner, Role.VIEWER)
    make_member(project, Role.OWNER)
    assert owners_client.post(leave).url == "/"


def test_a_role_change_is_logged_with_before_and_after(owners_client, project):
    member = make_member(project, Role.VIEWER).memberships.get()

    owners_client.post(reverse("projects:members_role", args=[project.pk, member.pk]), {"role": "data_entry"})

    event = project.events.get()
    assert (event.before["role"], event.after["role"]) == ("viewer", "data_entry")


def test_a_token_is_shown_once_and_kept_nowhere(owners_client, owner, project):
    page = reverse("projects:tokens", args=[project.pk])

    secret = re.search(r"husk_[\w-]{43}", owners_client.post(page, {"name": "Weighbridge"}).text)[0]

    token = authenticate_token(secret)
    assert (token.user, token.project, bool(token.last_used_at)) == (owner, project, True)
    assert secret not in f"{owners_client.get(page).text}{ApiToken.objects.values()[0]}{project.events.values()[0]}"
    assert authenticate_token(secret[:-1]) is None


def test_a_token_ends_when_revoked_or_when_its_account_is_closed(owner, project):
    clerk = make_member(project, Role.DATA_ENTRY)
    (owners, owners_secret), (clerks, clerks_secret) = (create_token(each, project, "Scale") for each in (owner, clerk))

    with pytest.raises(PermissionDenied):
        revoke_token(clerk, owners)
    revoke_token(owner, clerks)
    assert (authenticate_token(owners_secret), authenticate_token(clerks_secret)) == (owners, None)
    User.objects.filter(pk=owner.pk).update(is_active=False)
    assert authenticate_token(owners_secret) is None
