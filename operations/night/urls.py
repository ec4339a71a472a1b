from operations.night.duties import urls as duties
from operations.night.fleet import urls as fleet
from operations.night.paper import urls as paper
from operations.night.showing import urls as showing

pages = [*fleet.pages, *duties.pages, *showing.pages, *paper.pages]
api = [*fleet.api, *duties.api, *showing.api, *paper.api]
