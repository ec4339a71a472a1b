from django.apps import AppConfig


class RoutesConfig(AppConfig):
    name = "operations.routes"

    def ready(self) -> None:
        from operations.printing.appendices import KEPT_ELSEWHERE
        from operations.routes.printing import listed_in_the_act

        KEPT_ELSEWHERE.append(listed_in_the_act)
