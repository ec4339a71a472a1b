from django.urls import path

from operations.console.books import views

pages = [
    path("stations/<slug:code>/shift/", views.handover, name="handover"),
    path("stations/<slug:code>/shift/register/", views.register, name="register"),
    path("stations/<slug:code>/shift/register/item/", views.item, name="register-item"),
    path("stations/<slug:code>/shift/sites/", views.sites, name="sites"),
    path("stations/<slug:code>/shift/defects/", views.defects, name="defects"),
]
