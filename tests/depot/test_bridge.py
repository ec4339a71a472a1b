import asyncio

import pytest

from depot.bridge import MOST_BYTES_HELD, Bridge
from depot.request_body import MOST_BYTES_AHEAD, RequestBody


def exchange(django, sent, *parts):
    length = str(sum(map(len, parts))).encode()
    scope = {"method": "POST", "path": "/", "query_string": b"", "http_version": "1.1"}
    scope["headers"] = [(b"content-length", length)]
    coming = [{"body": part, "more_body": True} for part in parts] + [{"body": b""}]

    async def receive():
        return coming.pop(0)

    async def send(message):
        sent.append(message)

    async def run():
        body = RequestBody(scope, receive, send)
        assert await body.arrives()
        await Bridge(django, 1).answer(scope, body)

    asyncio.run(run())


@pytest.mark.parametrize("size", [0, 10, MOST_BYTES_AHEAD])
def test_a_body_of_any_size_arrives_whole(size):
    def echo(environ, start):
        start("201 Created", [("X-Station", "depot")])
        yield environ["wsgi.input"].read(int(environ["CONTENT_LENGTH"]))

    sent = []
    exchange(echo, sent, b"a" * size, b"b" * size)
    head, answer = sent
    assert (head["status"], head["headers"]) == (201, [(b"x-station", b"depot")])
    assert (answer["body"], answer["more_body"]) == (b"a" * size + b"b" * size, False)


def test_a_long_export_goes_out_as_it_is_made_and_a_broken_one_never_looks_finished():
    sent = []

    def export(environ, start):
        start("200 OK", [])
        for made in range(5):
            assert sum(len(message.get("body", b"")) for message in sent) >= (made - 1) * MOST_BYTES_HELD
            yield b"x" * MOST_BYTES_HELD
        raise OSError

    with pytest.raises(OSError):  # noqa: PT011
        exchange(export, sent)
    assert [message["more_body"] for message in sent[1:]] == [True] * 4
