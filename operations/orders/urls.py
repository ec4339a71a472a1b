from django.urls import URLPattern, path

from operations.orders import api as orders
from operations.orders import services
from operations.orders.station_api import AcknowledgeApi, SpeedApi, StateApi, command_api

S = "stations/<slug:code>/"

pages: list[URLPattern] = []
api = [
    path(S + "posts/take/", command_api("Take a post", services.take_post)),
    path(S + "posts/leave/", command_api("Leave a post", services.leave_post)),
    path(S + "keys/issue/", command_api("Issue a key", services.issue_key)),
    path(S + "keys/return/", command_api("Take a key back", services.return_key)),
    path(S + "observations/", command_api("Record points and stock", services.record_observation)),
    path(S + "throws/", command_api("Record a throw from the panel", services.throw_points)),
    path(S + "state/", StateApi.as_view()),
    path(S + "alarms/<int:alarm>/acknowledge/", AcknowledgeApi.as_view()),
    path(S + "speed/", SpeedApi.as_view()),
    path(S + "orders/", orders.OrdersApi.as_view()),
    path(S + "orders/check/", orders.MoveCheckApi.as_view()),
    path("me/orders/", orders.OwnOrdersApi.as_view()),
    path("orders/<uuid:order>/", orders.OrderApi.as_view()),
    path("orders/<uuid:order>/seen/", orders.seen, name="order-seen"),
    path("orders/<uuid:order>/repeat/", orders.repeat),
    path("orders/<uuid:order>/confirm/", orders.confirm),
    path("orders/<uuid:order>/report/", orders.report),
    path("orders/<uuid:order>/cleared/", orders.cleared),
    path("orders/<uuid:order>/start/", orders.start),
    path("orders/<uuid:order>/cancel/", orders.cancel),
    path("orders/<uuid:order>/decline/", orders.decline),
]
