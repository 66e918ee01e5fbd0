from django.urls import URLPattern, URLResolver, include, path

from projects.access import Permission, administrator_view, project_view
from projects.views import accounts, audit, evidence, members, setup

app_name = "projects"

_within_project = [
    path("members/", members.member_list, name="members"),
    path("members/invite/", members.invite, name="members_invite"),
    path("members/<int:member_id>/role/", members.change_role, name="members_role"),
    path("members/<int:member_id>/remove/", members.remove_member, name="members_remove"),
    path("invitations/<int:invitation_id>/withdraw/", members.withdraw_invitation, name="members_uninvite"),
    path("tokens/", members.token_list, name="tokens"),
    path("tokens/<int:token_id>/revoke/", members.revoke_token, name="tokens_revoke"),
    path("evidence/", evidence.evidence_list, name="evidence"),
    path("evidence/<int:evidence_id>/", evidence.evidence_file, name="evidence_file"),
    path("evidence/of/<str:subject>/", evidence.attachments, name="attachments"),
    path("attachments/<int:attachment_id>/detach/", evidence.detach, name="detach"),
    path("audit/", project_view(Permission.VIEW)(audit.audit_log), name="audit"),
]

# config.urls adds the pages of this namespace that need a higher app.
own_patterns: list[URLPattern | URLResolver] = [
    path("language/", accounts.switch_language, name="language"),
    path("accounts/profile/", accounts.profile, name="profile"),
    path("invitations/<slug:secret>/", accounts.invitation, name="invitation"),
    path("audit/", administrator_view(audit.audit_log), name="site_audit"),
    path("projects/new/", setup.choose_methodology, name="create"),
    path("projects/new/<str:name>/<str:version>/", setup.set_up, name="set_up"),
    path("projects/<int:project_id>/", include(_within_project)),
]
