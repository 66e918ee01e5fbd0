from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from calculations.views.portfolio import portfolio
from projects.access import SignedInRequest
from projects.views.common import page_of
from verification.selectors.inbox import Inbox, only_verifies


@login_required
def home(request: SignedInRequest) -> HttpResponse:
    return redirect("verification:inbox") if only_verifies(request.user) else portfolio(request)


@never_cache
@login_required
def inbox(request: SignedInRequest) -> HttpResponse:
    inbox = Inbox(request.user)
    return render(request, "verification/inbox.html", {"inbox": inbox, "page": page_of(request, inbox.verified, 20)})
