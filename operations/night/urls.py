from operations.night.duties import urls as duties
from operations.night.fleet import urls as fleet

pages = [*fleet.pages, *duties.pages]
api = [*fleet.api, *duties.api]
