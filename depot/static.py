"""Caching of static files."""

import hashlib
from pathlib import Path
from wsgiref.headers import Headers


def revalidate_by_content(headers: Headers, path: str, url: str) -> None:
    """Have browsers ask each time, by a digest: a file's date and size can both survive an upgrade."""
    headers["Cache-Control"] = "no-cache"
    if url.endswith("/service-worker.js"):
        # A service worker otherwise serves only the folder that it lies in.
        headers["Service-Worker-Allowed"] = "/"
    headers["ETag"] = f'"{hashlib.sha256(Path(path).read_bytes()).hexdigest()[:32]}"'
