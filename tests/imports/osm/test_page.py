from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from tests.imports.osm.maps import document, elements

TRAMWAY = document(elements("a-------b", [("ab", {"railway": "tram"})]))


def test_the_page_takes_tram_tracks_on_request(station, crew, client_of):
    def previewed(**asked):
        sent = {"file": SimpleUploadedFile("depot.osm", TRAMWAY), **asked}
        return client_of(crew.chief).post(reverse("act-import-file", args=["north"]), sent, follow=True).text

    assert "taken on request" in previewed()
    assert "plan-frame" in previewed(tram="on")
