"""The screens of `bench_live.py`: scripts that do what line.js and live.js do, and one real browser."""

import asyncio
import json
import random
import re
import shutil
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from urllib.parse import urlencode

from playwright.async_api import async_playwright

PATIENCE_S = 8  # as in live.js
LOOK_S = 0.3  # as in track-seen.js
CSRF = "c" * 32
FAILURES = (OSError, EOFError, ValueError)
_SEQ = re.compile(r'data-seq="(\d+)"')
_UNSEEN = re.compile(r'data-unseen="([^"]+)"')
_CARDS = {
    "console": re.compile(r'id="order-([-\w]{36})"[^>]* data-state="(\w+)"'),
    "track": re.compile(r'data-block="([-\w]{36})"[^>]* data-state="(\w+)"'),
}
# What differs between two drawings of the same state.
_PASSING = re.compile(r'data-(now|seq)="[^"]*"|name="seq" value="\d+"| data-unseen="[^"]*"| is-overdue|\n')
# A task queued in an animation frame runs once that frame has been painted.
_NOTE_PAINTS = """
window.paints = [];
document.addEventListener("station-shown", () => requestAnimationFrame(() => {
  const cards = [...document.querySelectorAll(".order-card")].map((card) => [card.id.slice(6), card.dataset.state]);
  const seq = Number(document.getElementById("board").dataset.seq);
  setTimeout(() => paints.push([Date.now() / 1000, seq, Object.fromEntries(cards)]));
}));
"""


class Sight(NamedTuple):
    """What a screen showed from this moment: the journal's number, and each order's state."""

    at: float
    seq: int
    orders: dict[str, str]


@dataclass
class Line:
    """One kept-alive connection, as small as can be, since it shares the processors with the server."""

    port: int
    headers: str
    ends: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    async def send(self, method: str, path: str, body: bytes = b"") -> tuple[asyncio.StreamReader, bytes]:
        if self.ends is None or self.ends[0].at_eof():
            self.ends = await asyncio.open_connection("127.0.0.1", self.port)
        reader, writer = self.ends
        start = f"{method} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n{self.headers}Content-Length: {len(body)}\r\n\r\n"
        writer.write(start.encode() + body)
        head = (await reader.readuntil(b"\r\n\r\n")).lower()
        if not head.startswith(b"http/1.1 20"):
            raise ValueError(f"status {head[9:12].decode()}")
        return reader, head

    async def ask(self, method: str, path: str, body: str = "") -> bytes:
        try:
            async with asyncio.timeout(PATIENCE_S):
                reader, head = await self.send(method, path, body.encode())
                if length := re.search(rb"content-length: (\d+)", head):
                    return await reader.readexactly(int(length[1]))
                return b"".join([part async for part in chunks(reader)]) if b"chunked" in head else b""
        except FAILURES:
            self.ends = None
            raise


async def chunks(reader: asyncio.StreamReader) -> Any:
    while part := (await reader.readexactly(int(await reader.readline(), 16) + 2))[:-2]:
        yield part


@dataclass
class Screen:
    port: int
    code: str
    cookies: dict[str, str]
    page: str
    group: str
    sights: list[Sight] = field(default_factory=list)
    changed: asyncio.Event = field(default_factory=asyncio.Event)
    arrived: list[tuple[float, bytes]] = field(default_factory=list)
    unread: bytes = b""
    lines: list[str] = field(default_factory=list)
    mark: str | None = None
    pushed: str = ""
    received: int = 0
    sending: bool = False
    told: dict[str, asyncio.Task[None]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.address = f"/stations/{self.code}/{self.page}/"
        self.cookie = f"Cookie: {'; '.join(map('='.join, self.cookies.items()))}\r\n"
        form = "X-Panel-Only: 1\r\nContent-Type: application/x-www-form-urlencoded\r\n"
        self.line = Line(self.port, self.cookie + form)

    async def follow(self) -> None:
        stream = Line(self.port, self.cookie)
        reader, _ = await stream.send("GET", f"/live/?{urlencode({'page': self.address})}")
        async for part in chunks(reader):
            self.received += len(part)
            self.arrived.append((time.time(), part))
            # A real console has a processor of its own. Here it is read afterwards, with the times of arrival.
            if self.page == "track" or not self.sights:
                self.read_arrived()
        raise EOFError

    def read_arrived(self) -> None:
        arrived, self.arrived = self.arrived, []
        for at, part in arrived:
            *messages, self.unread = (self.unread + part).split(b"\n\n")
            for message in messages:
                self.receive(message, at)

    def receive(self, message: bytes, at: float) -> None:
        name, _, data = message.partition(b"\ndata: ")
        if name not in (b"event: page", b"event: heartbeat"):
            raise ValueError(name.decode())
        if (frame := json.loads(data)).get("base", self.mark) != self.mark:
            raise ValueError("an edit was missed")
        if "edits" in frame:
            old, self.lines, self.mark = self.lines, [], frame["mark"]
            for edit in frame["edits"]:
                self.lines += [edit] if isinstance(edit, str) else old[edit[0] : edit[0] + edit[1]]
            self.pushed = "\n".join(self.lines)
            if not self.sending:
                self.show(self.pushed, at)

    def show(self, html: str, at: float | None = None) -> None:
        if not (seq := _SEQ.search(html)):
            raise ValueError("no live part in what came")
        if not self.sights or int(seq[1]) > self.sights[-1].seq:
            self.sights.append(Sight(at or time.time(), int(seq[1]), dict(_CARDS[self.page].findall(html))))
            self.changed.set()
            for address in _UNSEEN.findall(html) if self.page == "track" else ():
                self.told[address] = self.told.get(address) or asyncio.create_task(self.tell_seen(address))

    async def tell_seen(self, address: str) -> None:
        await asyncio.sleep(random.Random(address).uniform(0, LOOK_S))
        await Line(self.port, f"{self.cookie}X-CSRFToken: {CSRF}\r\n").ask("POST", address)

    async def sees(self, order: str) -> None:
        async with asyncio.timeout(PATIENCE_S):
            while order not in self.sights[-1].orders:
                self.changed.clear()
                await self.changed.wait()

    async def press(self, **form: object) -> None:
        self.sending = True
        body = urlencode(form | {"seq": self.sights[-1].seq, "csrfmiddlewaretoken": CSRF})
        self.show((await self.line.ask("POST", self.address, body)).decode())
        self.sending = False
        self.show(self.pushed)

    async def catch_up(self) -> None:
        self.read_arrived()

    async def compare(self) -> None:
        """All the edits together must have come to what the server draws for this person now."""
        await asyncio.gather(*self.told.values())
        fetched = (await self.line.ask("GET", self.address)).decode()
        if _PASSING.sub("", fetched) != _PASSING.sub("", self.pushed):
            raise ValueError(f"a pushed {self.page} differs from a fetched one")


@asynccontextmanager
async def in_chromium(screen: Screen) -> AsyncIterator[None]:
    """Opens the screen's console for real. Its sights are filled in at the end."""
    site = f"http://127.0.0.1:{screen.port}"
    async with async_playwright() as playwright:
        path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
        browser = await playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        context = await browser.new_context(viewport={"width": 1366, "height": 768}, locale="ru")
        await context.add_cookies([{"name": name, "value": text, "url": site} for name, text in screen.cookies.items()])
        await context.add_init_script(_NOTE_PAINTS)
        page = await context.new_page()
        await page.goto(f"{site}/stations/{screen.code}/")
        await page.wait_for_selector("#live[data-status=live]", state="attached")
        yield
        screen.sights = [Sight(*paint) for paint in await page.evaluate("paints")]
        await browser.close()
