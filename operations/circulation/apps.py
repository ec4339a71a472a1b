from django.apps import AppConfig


class CirculationConfig(AppConfig):
    name = "operations.circulation"

    def ready(self) -> None:
        from operations.circulation.sheet import signature_sheet
        from operations.printing.act import STAFF_SHEETS

        STAFF_SHEETS.append(signature_sheet)
