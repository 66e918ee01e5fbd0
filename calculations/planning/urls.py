from django.urls import path

from calculations.planning.views import estimate, plan, what_if

urlpatterns = [
    path("plan/", plan.plan, name="plan"),
    path("plan/from-records/", plan.start_from_records, name="plan_start"),
    path("plan/add/<slug:table_name>/", plan.add_line, name="plan_add"),
    path("plan/lines/<int:line_id>/", plan.change_line, name="plan_line"),
    path("plan/lines/<int:line_id>/remove/", plan.remove_line, name="plan_remove"),
    path("estimate/", estimate.estimate, name="estimate"),
    path("estimate/adopt/", estimate.adopt, name="estimate_adopt"),
    path("estimate/enter/", estimate.enter, name="estimate_enter"),
    path("estimate/table.csv", estimate.table_file, name="estimate_csv"),
    path("what-if/", what_if.what_if, name="what_if"),
    path("what-if/advice/", what_if.advice, name="advice"),
]
