"""The import's pages, as a person uses them."""

from django.core.files.uploadedfile import SimpleUploadedFile


def preview(client, url, *data, **fields):
    files = [SimpleUploadedFile("list.csv", one.encode() if isinstance(one, str) else one) for one in data]
    return client.post(url, {"file": files, **fields})


def take(client, url, page, **fields):
    return client.post(url, {"previewed": page.context["previewed"], **fields})


def questions(page, group="questions"):
    """By their English words."""
    return {one.prompt.say("en"): one for table in page.context["tables"] for one, _ in table[group]}


def answer(client, url, page, answers):
    """Each key is a part of one question's words, or of a cell's heading in an open row."""
    keys = {prompt: one.key for group in ("questions", "columns") for prompt, one in questions(page, group).items()}
    for table in page.context["tables"]:
        for row in table.get("rows", ()):
            labels = [(box.label if isinstance(box.label, str) else box.label.say("en"), box) for box in row["boxes"]]
            keys |= {f"{row['number']}: {label}": box.key for label, box in labels}
    fields = {}
    for words, value in answers.items():
        (key,) = [key for prompt, key in keys.items() if words in prompt]
        fields[key] = value
    return take(client, url, page, check="", **fields)


def said(page):
    return " ".join(one.say("en") for table in page.context["tables"] for one in (*table["faults"], *table["notes"]))
