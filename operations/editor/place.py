"""Where in the editor the person is, as the address says."""

from dataclasses import dataclass
from urllib.parse import urlencode

from django.http import Http404, QueryDict

from operations.editor.recipes import RECIPES
from operations.rules.act import Act
from operations.rules.act.parts import GENERAL, LISTS, Item

VIEWS = ("", "general", "drawing", "carry", "new", "questions", "join", "lengths", *RECIPES)
LIST_OF_KIND: dict[str, str] = {part.kind: part.name for part in LISTS.values()}
# An upload sets these.
_OF_THE_FILE = ("file_name", "sha256")


@dataclass(frozen=True, slots=True)
class Place:
    view: str = ""
    part: str = ""
    name: str = ""
    field: str = ""

    @classmethod
    def read(cls, query: QueryDict) -> "Place":
        place = cls(*(query.get(key, "") for key in ("view", "list", "id", "field")))
        if place.view not in VIEWS or ((place.part or place.name or place.view == "new") and place.part not in LISTS):
            raise Http404
        return place

    @property
    def url(self) -> str:
        query = {"view": self.view, "list": self.part, "id": self.name, "field": self.field}
        return "?" + urlencode({key: value for key, value in query.items() if value})

    @property
    def items(self) -> list[Item]:
        return [item for item in (LISTS[self.part].items if self.part else GENERAL) if item.name not in _OF_THE_FILE]

    @property
    def listed_items(self) -> list[Item]:
        return [item for item in self.items if item.form not in ("name", "port") and item.name != "paired_with"]

    @property
    def shared_items(self) -> list[Item]:
        """Those that many elements can have alike."""
        return [item for item in self.listed_items if (self.part, item.name) != ("power_sections", "tracks")]

    @property
    def required(self) -> list[str]:
        """A flag is never among them: left unticked, it says no."""
        fields = (LISTS[self.part].shape if self.part else Act).model_fields
        required = {name for name, field in fields.items() if field.is_required()}
        return [item.name for item in self.items if item.name in required and item.form != "flag"]
