from django.apps import AppConfig


class OrdersConfig(AppConfig):
    name = "operations.orders"

    def ready(self) -> None:
        from operations.orders.commands import tell_unaware_stations
        from operations.people.withdrawals import access_withdrawn

        access_withdrawn.connect(tell_unaware_stations)
