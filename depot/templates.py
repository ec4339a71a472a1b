"""Templates are parsed when first used. Those that an order needs are better parsed before it comes."""

from pathlib import Path

from django.template import Engine


def load_templates(folder: str) -> None:
    engine = Engine.get_default()
    for root in map(Path, engine.dirs):
        for path in (root / folder).rglob("*.html"):
            engine.get_template(path.relative_to(root).as_posix())
