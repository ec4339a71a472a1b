"""A fleet train that two stations have on record: one of the records is wrong, so both are told, each once.

It is found by a sweep, so that no order step pays for it. A station that is busy is told by the next one.
"""

import logging
from functools import partial

from django.db import transaction

from operations.journal.models import Head
from operations.night.fleet.whereabouts import whereabouts
from operations.night.models import DoubleRecord, FleetTrain
from operations.orders.commands import under_lock
from operations.people.models import Station
from operations.rules.station.desk import Desk
from operations.rules.text import Text

logger = logging.getLogger(__name__)


def tell_of_doubles() -> None:
    doubles = _doubles()
    told = {(one.station_id, one.key, one.other_id): one.pk for one in DoubleRecord.objects.all()}
    if over := [pk for double, pk in told.items() if double not in doubles]:
        DoubleRecord.objects.filter(pk__in=over).delete()
    for station in Station.objects.filter(pk__in={here for here, _, _ in doubles.keys() - told.keys()}):
        try:
            with transaction.atomic():
                if Head.objects.select_for_update(skip_locked=True, no_key=True).filter(station=station).exists():
                    under_lock(station, None, partial(_tell, station))
        except Exception:
            logger.exception("Could not tell station %s of a train recorded elsewhere", station.code)


def _doubles() -> dict[tuple[int, str, int], str]:
    """By station, train and other station: the train's track at the other."""
    if not FleetTrain.objects.exists():
        return {}
    twice = {key: places for key, places in whereabouts().items() if len(places) > 1}
    return {
        (here, key, other): track
        for key in FleetTrain.objects.filter(key__in=twice).values_list("key", flat=True)
        for here in twice[key]
        for other, track in twice[key].items()
        if other != here
    }


def _tell(station: Station, desk: Desk) -> None:
    # Looked at again under the lock: the record may have been put right meanwhile.
    for (here, key, other), there in sorted(_doubles().items()):
        if here != station.pk or not (found := desk.state.locate(key)):
            continue
        record, is_new = DoubleRecord.objects.get_or_create(station=station, key=key, other_id=other)
        if is_new:
            track, train = found
            text = Text(
                "Train {stock} is recorded here on track {track}, and also at the station “{station}” on track "
                "{there}. Find out where it is. At the station where it is not, click the train, then “Take off the "
                "plan” and “It has left the station”. If these are two trains, one of them needs another number.",
                stock=train.stock,
                track=track,
                station=record.other.name,
                there=there,
            )
            desk.alarm("stock-elsewhere", text, ("stock", train.stock))
