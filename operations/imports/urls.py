from django.urls import path

from operations.acts.urls import ACT, ACTS
from operations.imports import api as calls
from operations.imports import views

pages = [
    path(ACTS + "import/", views.import_act, name="act-import-file"),
    path(ACT + "import/", views.import_list, name="act-import"),
    path(ACT + "workbook/", views.workbook, name="act-workbook"),
    path("import/staff/", views.import_staff, name="staff-import"),
    path("import/templates/<slug:name>/", views.template, name="import-template"),
]
api = [path(ACT + "workbook/", calls.WorkbookApi.as_view())]
