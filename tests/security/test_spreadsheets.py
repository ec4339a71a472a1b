"""What a person typed stays text in every spreadsheet that the product gives out."""

import io
import re
from pathlib import Path

import openpyxl

import operations
from operations.people.models import Staff
from tests import stations
from tests.security.world import routes

FORMULA = "=1+1"


def test_no_export_turns_text_into_a_formula(station, crew, open_station, client_of):
    station.name = FORMULA
    station.save()
    Staff.objects.update(name=FORMULA)
    act = stations.depot() | {"name": FORMULA}
    act["signals"] = [signal | {"id": f"{FORMULA}{n}"} for n, signal in enumerate(act["signals"])]
    open_station(act)
    client = client_of(crew.dispatcher)
    exports = [route for route in routes() if route.endswith(("workbook/", ".xlsx", ".csv"))]
    assert len(exports) >= 6
    for route in exports:
        answer = client.get(route.replace("<code>", station.code).replace("<version>", "1"))
        cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(answer.content)) for row in sheet for cell in row]
        assert any(str(cell.value).startswith(FORMULA) for cell in cells), route
        assert [cell.value for cell in cells if cell.data_type == "f"] == [], route


def test_every_spreadsheet_comes_from_the_one_careful_writer():
    root = Path(operations.__file__).parent
    writing = re.compile(r"\bWorkbook\(|csv\.(Dict)?[wW]riter|xlwt|xlsxwriter")
    writers = {path.relative_to(root).as_posix() for path in root.rglob("*.py") if writing.search(path.read_text())}
    assert writers == {"web/spreadsheets.py"}
