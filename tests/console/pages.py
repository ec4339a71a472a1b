"""The console as a browser without scripts would use it: read the forms that it offers, and send them."""

import re
from html import unescape
from html.parser import HTMLParser
from urllib.parse import parse_qsl, urlencode

from operations.acts.commands import look
from operations.journal.models import Entry


class Board(HTMLParser):
    """`forms` holds each form's action, hidden fields and buttons; `draft` the composer's hidden fields."""

    def __init__(self, response):
        super().__init__()
        assert response.status_code == 200
        self.html, self.text, self.forms, self.draft, self.tags = response.text, "", [], {}, []
        self.feed(self.html)
        self.text = " ".join(self.text.split())

    def handle_starttag(self, tag, pairs):
        attributes = dict(pairs)
        self.tags.append({"tag": tag, **attributes})
        if tag == "form":
            self.forms.append({"action": attributes.get("data-action"), "fields": {}, "buttons": []})
        elif attributes.get("type") == "hidden" and attributes.get("form") == "draft":
            self.draft[attributes["name"]] = attributes["value"]
        elif attributes.get("type") == "hidden" and self.forms:
            self.forms[-1]["fields"].setdefault(attributes["name"], []).append(attributes.get("value", ""))
        elif tag == "button" and self.forms and attributes.get("type") != "button":
            self.forms[-1]["buttons"].append(attributes)

    def handle_data(self, data):
        self.text += data

    def find(self, **wanted):
        return [tag for tag in self.tags if all(tag.get(k.replace("_", "-")) == v for k, v in wanted.items())]

    def offers(self, action):
        return any(form["action"] == action and "disabled" not in form["buttons"][0] for form in self.forms)

    def marked(self, mark):
        return {
            (tag["data-kind"], tag["data-id"])
            for tag in self.tags
            if "data-kind" in tag and f"mark-{mark}" in tag.get("class", "").split()
        }


class Console:
    def __init__(self, client, station):
        self.client, self.station, self.query = client, station, {}
        self.url = f"/stations/{station.code}/console/"
        self.board = None

    def pick(self, **picks):
        self.query = picks
        return self.refresh()

    def answer(self, **fields):
        self.query |= self.board.draft | fields
        return self.refresh()

    def follow(self, words):
        """Press the button with these words that changes what is picked."""
        picks = re.search(rf'data-picks="([^"]*)">\s*{re.escape(words)}<', self.board.html)[1]
        self.query |= dict(parse_qsl(unescape(picks), keep_blank_values=True))
        return self.refresh()

    def refresh(self):
        self.board = Board(self.client.get(self.url, self.query))
        return self.board

    def form(self, action, **fields):
        """What the first button of the action's form would send."""
        form = next(form for form in self.board.forms if form["action"] == action)
        button = form["buttons"][0]
        pressed = {button["name"]: button["value"]} if "name" in button else {}
        return {"seq": self.board.find(id="board")[0]["data-seq"], **form["fields"], **pressed, **fields}

    def send(self, action, fields):
        self.board = Board(self.client.post(f"{self.url}{action}/?{urlencode(self.query, doseq=True)}", fields))
        return self.board

    def press(self, action, **fields):
        return self.send(action, self.form(action, **fields))

    def see_through(self):
        for step in "repeated", "confirm", "report":
            self.press(step)

    @property
    def state(self):
        return look(self.station).state

    @property
    def kinds(self):
        return list(Entry.objects.filter(station=self.station).order_by("seq").values_list("kind", flat=True))
