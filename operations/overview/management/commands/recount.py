from django.core.management import BaseCommand

from operations.overview.counting import catch_up
from operations.people.models import Station


class Command(BaseCommand):
    help = "Rebuild the overview's hourly counts from the journal."

    def handle(self, *args: object, **options: object) -> None:
        for station in Station.objects.order_by("code"):
            catch_up([station], afresh=True)
            self.stdout.write(f"{station.code}: counted")
