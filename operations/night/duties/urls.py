from django.urls import path

from operations.night.duties.api import DutiesApi
from operations.night.duties.views import duties

_DUTIES = "stations/<slug:code>/nights/<slug:date>/duties/"

pages = [path(_DUTIES, duties, name="night-duties")]
api = [path(_DUTIES, DutiesApi.as_view())]
