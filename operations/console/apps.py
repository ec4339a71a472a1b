from django.apps import AppConfig


class ConsoleConfig(AppConfig):
    name = "operations.console"

    def ready(self) -> None:
        """A kind of order with half its screens stops the start, and not a page in the middle of a shift."""
        from operations.console.kinds.partials import PARTS, parts_of
        from operations.rules.orders.kinds import KINDS

        for kind in KINDS:
            for screen in PARTS:
                parts_of(kind, screen)
