"""Triggers with which PostgreSQL itself protects history."""

import pgtrigger

_REFUSE = "RAISE EXCEPTION '% is append-only: % is refused', TG_TABLE_NAME, TG_OP USING ERRCODE = 'restrict_violation';"


def no_truncate() -> pgtrigger.Trigger:
    """Row triggers do not see TRUNCATE, so every protected table needs this one as well."""
    return pgtrigger.Trigger(
        name="no_truncate",
        level=pgtrigger.Statement,
        when=pgtrigger.Before,
        operation=pgtrigger.Truncate,
        func=_REFUSE,
    )


def append_only() -> list[pgtrigger.Trigger]:
    """For a model's `Meta.triggers`: UPDATE, DELETE and TRUNCATE raise `IntegrityError`."""
    no_rewrite = pgtrigger.Trigger(
        name="append_only",
        when=pgtrigger.Before,
        operation=pgtrigger.Update | pgtrigger.Delete,
        func=_REFUSE,
    )
    return [no_rewrite, no_truncate()]
