"""The REST API."""

API_REQUESTS_A_MINUTE = 1200

REST_FRAMEWORK = {
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_AUTHENTICATION_CLASSES": ["api.access.BearerToken"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["api.access.RateLimit"],
    "DEFAULT_PARSER_CLASSES": ["api.parsing.ExactJSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "api.errors.answer_to",
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Husk API",
    "DESCRIPTION": "Monitoring records in; results and their traces out. Each token belongs to one project.",
    "VERSION": "1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "SCHEMA_PATH_PREFIX": r"/api/v1/(projects/\{project_id\}/(?=.))?",
    "POSTPROCESSING_HOOKS": ["api.tables.add_table_schemas"],
}
