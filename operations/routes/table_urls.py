"""Checking, signing and printing tables of routes."""

from django.urls import path

from operations.printing.views import download
from operations.routes import approval_api as calls
from operations.routes import approval_views, checking_views, printing

ROUTES = "stations/<slug:code>/acts/<int:version>/routes/"
TABLES = "stations/<slug:code>/route-tables/"
TABLE = TABLES + "<int:number>/"

pages = [
    path(ROUTES + "check/", checking_views.check, name="act-routes-check"),
    path(ROUTES + "shown/", checking_views.route_plan, name="act-routes-shown"),
    path(ROUTES + "workbook/", checking_views.workbook, name="act-routes-workbook"),
    path(ROUTES + "pdf/", download(printing.generated_pdf), name="act-routes-pdf"),
    path(ROUTES + "draw-up/", approval_views.draw_up, name="act-routes-draw-up"),
    path(TABLE, approval_views.drawn_table, name="route-table"),
    path(TABLE + "pdf/", download(printing.table_pdf), name="route-table-pdf"),
]
api = [
    path(ROUTES + "workbook/", calls.RoutesWorkbookApi.as_view()),
    path(TABLES, calls.TablesApi.as_view()),
    path(TABLE, calls.TableApi.as_view()),
    path(TABLE + "routes/", calls.TableRoutesApi.as_view()),
    path(TABLE + "agree/", calls.AgreeTableApi.as_view()),
    path(TABLE + "approve/", calls.ApproveTableApi.as_view()),
    path(TABLE + "return/", calls.ReturnTableApi.as_view()),
    path(TABLE + "pdf/", calls.TablePdfApi.as_view()),
]
