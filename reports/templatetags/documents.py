from django import template

from monitoring.models import MonitoringPeriod
from reports.models import CLAIM_KINDS, OPINION_KINDS
from reports.selectors import Offer, offers, version_in_force
from verification.models import Version

register = template.Library()
register.simple_tag(version_in_force)


@register.simple_tag
def draft_offers(period: MonitoringPeriod) -> list[Offer]:
    return offers(period, None, CLAIM_KINDS)


@register.simple_tag
def version_offers(version: Version) -> list[Offer]:
    return offers(version.period, version, (*CLAIM_KINDS, *OPINION_KINDS))
