from django.urls import path

from operations.signalling.protection.api import ProtectionApi
from operations.signalling.protection.views import protection

pages = [path("protection/", protection, name="protection")]
api = [path("protection/", ProtectionApi.as_view())]
