"""From uploading a file to storing it."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST
from django_htmx.http import HttpResponseClientRefresh

from methodologies.engine.tables import Row, Table
from monitoring.cells import cells_of, filled_columns, summary_of, with_amounts
from monitoring.forms.mapping import MappingForm
from monitoring.forms.uploads import UploadForm
from monitoring.models import Upload, UploadState
from monitoring.services import uploads
from monitoring.services.records import ledger_of
from monitoring.views.common import table_or_404
from projects import display
from projects.access import Permission, ProjectRequest, project_view
from projects.forms.fields import errors_shown_in
from projects.models import Project
from projects.revisions.encoding import decode
from projects.views.common import outcome_shown, page_of, posted

_SHOWN_UNKNOWN = 6


@project_view(Permission.VIEW)
def imports(request: ProjectRequest, project: Project) -> HttpResponse:
    form = UploadForm(project, posted(request), request.FILES or None, request.GET.get("table", ""))
    if form.is_valid():
        with errors_shown_in(form):
            return redirect(
                uploads.start_upload(request.user, project, form.cleaned_data["table"], form.cleaned_data["file"])
            )
    tables = project.definition.tables
    page = page_of(request, project.batches.select_related("author", "withdrawal").defer("mapping").order_by("-id"))
    waiting = project.uploads.exclude(state=UploadState.DONE).defer("mapping", "preview").order_by("-id")
    context = {
        "form": form,
        "page": page,
        "batches": [(each, tables[each.table]) for each in page],
        "uploads": [(each, tables[each.table]) for each in waiting[:20]],
    }
    return render(request, "monitoring/imports.html", context)


@project_view(Permission.ENTER_DATA)
def upload(request: ProjectRequest, project: Project, upload_id: int) -> HttpResponse:
    upload = get_object_or_404(project.uploads, pk=upload_id)
    table = table_or_404(project, upload.table)
    if upload.batch:
        return redirect(upload.batch)
    context: dict[str, Any] = {"upload": upload, "table": table, "preview": upload.preview}
    if upload.is_working:
        return render(request, "monitoring/upload_working.html", context)
    if "headers" in upload.preview:
        form = MappingForm(upload, table, posted(request))
        if form.is_bound and request.POST.get("step") != str(upload.step):
            messages.error(request, _("This import has moved on since you opened the page. Look at it again."))
            return redirect(upload)
        if form.is_valid():
            with errors_shown_in(form):
                # Whatever was changed on the page is checked first: nothing is stored that was not previewed.
                if "commit" in request.POST and not form.has_changed():
                    uploads.commit_upload(request.user, upload)
                else:
                    way, bring_back = (
                        form.cleaned_data.get("on_conflict", ""),
                        form.cleaned_data.get("bring_back", False),
                    )
                    uploads.revise_upload(request.user, upload, form.revised(), way, bring_back=bring_back)
                return redirect(upload)
        context |= {"form": form, **_rows_shown(upload, table)}
    return render(request, "monitoring/upload.html", context | _causes(upload, table))


def _rows_shown(upload: Upload, table: Table) -> dict[str, object]:
    def read(stored: dict[str, Any]) -> Row:
        return Row(decode(table, dict(stored["values"])), stored["units"], line=stored["line"])

    preview, mapping = upload.preview, upload.mapping or {}
    rows = [read(each) for each in preview["first_rows"]]
    columns = filled_columns(table, rows)
    pairs = {name: preview.get(name, ()) for name in ("conflicts", "twins", "withdrawals")}
    held = ledger_of(table).model.objects.in_bulk([pair["held"] for kind in pairs.values() for pair in kind])

    def compared(pair: dict[str, Any]) -> tuple[object, ...]:
        """Beside the file's row: the stored one and its summary, or else the line of the file's other row."""
        row, old = read(pair["row"]), held.get(pair["held"])
        return row.line, summary_of(table, row), old, summary_of(table, old.as_row(table)) if old else pair["line"]

    fed = {target.partition(".")[0] for target in (*mapping["columns"], *mapping["constants"], mapping["months"])}
    return {
        "columns": columns,
        "rows": [(row.line, with_amounts(table, row, cells_of(row, columns))) for row in rows],
        **{name: list(map(compared, kind)) for name, kind in pairs.items()},
        "conflicts_shown": len(pairs["conflicts"]) + len(pairs["twins"]),
        "absent": [each for each in table.columns if not (each.name in fed or each.required or each.billing)],
    }


def _causes(upload: Upload, table: Table) -> dict[str, object]:
    """Unknown names are explained further down the page, so a few are enough here."""
    labels = {name: display.say(column.full_label) for name, column in table.by_name.items()}
    causes = [each | {"column": labels.get(each["column"], each["column"])} for each in upload.preview["causes"]]
    shown = sum(not each.get("is_unknown") for each in causes) + _SHOWN_UNKNOWN
    return {"causes": causes[:shown], "has_more_unknown": len(causes) > shown}


@project_view(Permission.ENTER_DATA)
@require_GET
def progress(request: ProjectRequest, project: Project, upload_id: int) -> HttpResponse:
    upload = get_object_or_404(project.uploads.defer("preview"), pk=upload_id)
    if not upload.is_working:
        return HttpResponseClientRefresh()
    return render(request, "monitoring/upload_progress.html", {"upload": upload})


@project_view(Permission.ENTER_DATA)
@require_POST
def discard(request: ProjectRequest, project: Project, upload_id: int) -> HttpResponse:
    with outcome_shown(request, _("The file is discarded. Nothing of it was stored.")):
        uploads.discard_upload(request.user, get_object_or_404(project.uploads.filter(batch=None), pk=upload_id))
    return redirect("monitoring:imports", project.pk)
