"""What a row says of the act's other elements: its post, its key, its track, its partner."""

from collections.abc import Iterable
from typing import Any

from operations.imports import phrases
from operations.imports.answers import Asking, key_of
from operations.imports.entries import Entry
from operations.imports.lists import Listing
from operations.imports.meanings import is_at_panel
from operations.imports.remarks import Remark, short
from operations.imports.schemas import KEY_PLACE
from operations.imports.vocabulary import POST_NAMES, without_noun
from operations.rules.act import MOST_POSTS, Content, Port
from operations.rules.act.parts import LISTS, Item
from operations.rules.names import name_key
from operations.rules.roles import POST_HOLDERS, Role
from operations.rules.text import Joined, Text

MOST_OFFERED = 300
_NEW = "(new)"


class Known:
    """Finds an element by any spelling of its name, with or without a noun on either side."""

    def __init__(self, part: str, elements: Iterable[Content]) -> None:
        self._part = part
        self._found: dict[str, Content] = {}
        listed = list(elements)
        for element in listed:
            self.add(element)
        for element in listed:
            for name in (element.get("name") if part == "posts" else None, phrases.bare_name(part, element["id"])):
                self._found.setdefault(name_key(name or element["id"]), element)

    def add(self, element: Content) -> None:
        self._found.setdefault(name_key(element["id"]), element)

    def find(self, name: str) -> Content | None:
        return self._found.get(name_key(name)) or self._found.get(name_key(without_noun(self._part, name)))

    def spelt(self, name: str) -> str:
        return str(found["id"]) if (found := self.find(name)) else name

    def within(self, name: str) -> list[str]:
        """The tracks that a range such as "1-4" takes in. A link may have that very name, and then it is meant."""
        is_range = self._part == "tracks" and " " not in name.replace(" - ", "-") and not self.find(name)
        run = phrases.several_names(self._part, name) if is_range else []
        return [self.spelt(one) for one in run if self.find(one)] or [self.spelt(name)]


class References:
    """Changes `content` where a row needs a post or a key that the act lacks."""

    def __init__(self, content: Content, listing: Listing, asking: Asking) -> None:
        self._content, self._listing, self._asking = content, listing, asking
        self._known = {part: Known(part, content.get(part, [])) for part in LISTS}
        self._posts = {post["id"]: post["name"] for post in content["posts"]}
        tracks = [track["id"] for track in content["tracks"] if not track.get("link")]
        self._tracks = {track: track for track in tracks} if len(tracks) <= MOST_OFFERED else {}
        self._added: dict[str, list[str]] = {"posts": [], "keys": []}
        self._named_after_points: list[str] = []
        self._listed_keys = {name_key(entry.values.get("key", "")) for entry in listing.entries}
        self._key_places: dict[str, Entry] = {}
        if listing.schema.name == "points":
            self._pair_both_ways()

    def resolve(self, entry: Entry, element: Content) -> None:
        values = entry.values
        if self._listing.schema.name == "points" and not {"post", "id"} & set(entry.faults):
            self._post(entry, element)
        for item in self._listing.schema.items:
            if item.name in values and item.name not in entry.faults:
                values[item.name] = self._as_the_act_spells(item, values[item.name])
        track = values.get("track") if self._listing.schema.name == "signals" else None
        if track and self._tracks and "track" not in entry.faults and not self._known["tracks"].find(track):
            prompt = Text("The draft has no track “{track}”. Which track is meant?", track=short(track))
            later = Text("This one: I will add it in the editor")
            key = key_of("value", "track", name_key(track))
            values["track"] = self._asking.ask(key, prompt, self._tracks, [entry.row], later) or track

    def keep_key(self, entry: Entry, point: Content) -> dict[str, Any]:
        """Returns where the key was kept, if the row changes that."""
        place = entry.values.get(KEY_PLACE.name)
        if self._listing.schema.name != "points" or entry.faults or not (place or entry.values.get("key")):
            return {}
        keys, before = self._known["keys"], {}
        if place and "key" not in entry.values and (named := keys.find(place)):
            before["key"], place = point.get("key"), None
            point["key"] = entry.values["key"] = named["id"]
            del entry.values[KEY_PLACE.name]
        elif not point.get("key"):
            before["key"], name = None, point["id"]
            while keys.find(name) or name_key(name) in self._listed_keys:
                name += "′"
            point["key"] = entry.values["key"] = name
            self._named_after_points.append(name)
        if not (key := keys.find(point["key"])):
            key = self._add("keys", {"id": point["key"]})
        if place and (first := self._key_places.setdefault(key["id"], entry)).values[KEY_PLACE.name] != place:
            message = Text("Row {row} keeps the same key elsewhere.", row=first.row.number)
            entry.fault(KEY_PLACE.name, message)
        elif place and key.get("kept_at") != place:
            before[KEY_PLACE.name], key["kept_at"] = key.get("kept_at"), place
        return {name: old for name, old in before.items() if name != "key" or old != point["key"]}

    def finish(self) -> None:
        for message, names in (
            (Text("New posts: {names}.", names=Joined(self._added["posts"])), self._added["posts"]),
            (Text("New keys: {names}.", names=Joined(self._added["keys"])), self._added["keys"]),
            (
                Text(
                    "The file says where these keys are kept but gives no number, so each has its point's: {names}.",
                    names=Joined(self._named_after_points),
                ),
                self._named_after_points,
            ),
        ):
            self._listing.notes += [Remark(message)] if names else []

    def _add(self, part: str, element: Content) -> Content:
        self._content.setdefault(part, []).append(element)
        self._known[part].add(element)
        self._added[part].append(element["id"])
        return element

    def _pair_both_ways(self) -> None:
        rows = {name_key(entry.values.get("id", "")): entry for entry in self._listing.entries}
        for entry in self._listing.entries:
            other = rows.get(name_key(entry.values["paired_with"])) if "paired_with" in entry.values else None
            if other and other is not entry and "id" in entry.values:
                other.values.setdefault("paired_with", entry.values["id"])

    def _post(self, entry: Entry, point: Content) -> None:
        values = entry.values
        central = values.get("control", point.get("control")) == "central"
        if central and "post" not in values and is_at_panel(values.get("operators", ()), central):
            del values["operators"]
            values["post"] = POST_NAMES["interlocking"][0]
        if name := values.get("post"):
            post = self._known["posts"].find(name)
            post = post or self._post_meant(entry, name, point, central)
            values |= {"post": post["id"]} if post else {}
        elif central and not point.get("post") and "post" not in entry.cleared and self._posts:
            prompt = Text("The file does not say which post works these central points.")
            later = Text("I will say in the editor")
            answer = self._asking.ask(key_of("value", "post"), prompt, self._posts, [entry.row], later)
            values |= {"post": answer} if answer else {}
        # At a post, those who hold it go without saying.
        post = self._known["posts"].find(values.get("post") or point.get("post") or "")
        if post and set(map(Role, values.get("operators", ()))) <= POST_HOLDERS[post["kind"]]:
            values.pop("operators", None)

    def _post_meant(self, entry: Entry, name: str, point: Content, central: bool) -> Content | None:
        """ "ДСЦП" is the interlocking post, whatever the act calls it. "Points post 1" is never interlocking post 1."""
        if len(self._content["posts"]) > MOST_POSTS:
            return None
        kind, number = phrases.post_kind(name), phrases.post_number(name)
        posts = [post for post in self._content["posts"] if post["kind"] == kind]
        if number:
            posts = [
                post for post in posts if number in (post["id"], *map(phrases.post_number, (post["id"], post["name"])))
            ]
        posts = [post for post in posts if post["id"] == point.get("post")] or posts
        if len(posts) == 1 and posts[0]["id"] in self._posts:
            return dict(posts[0])
        prompt = Text("Which post is “{words}”?", words=short(name))
        new = Text("A new post")
        several = len(posts) > 1
        options: dict[str, Text | str] = {**self._posts, _NEW: new} if several else {**self._posts}
        key = key_of("value", "post", name_key(name))
        answer = self._asking.ask(key, prompt, options, [entry.row], None if several else new) if options else ""
        if answer in self._posts:
            return self._known["posts"].find(answer)
        if several and not answer:
            entry.fault("post", Text("The draft has several such posts."), asked=True)
            return None
        kind = kind or ("interlocking" if central else "points")
        same = next((post for post in self._content["posts"] if name_key(post["id"]) == name_key(name)), None)
        return same or self._add("posts", {"id": name, "name": name, "kind": kind})

    def _as_the_act_spells(self, item: Item, value: Any) -> Any:
        if item.form == "port":
            port = Port.read(value)
            known = self._known.get(f"{port.kind}s")
            return str(port._replace(id=known.spelt(port.id))) if known else value
        if not item.refers_to:
            return value
        named = self._known[item.refers_to]
        return [one for name in value for one in named.within(name)] if isinstance(value, list) else named.spelt(value)
