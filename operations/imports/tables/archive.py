"""The zipped XML that XLSX, ODS and DOCX files are made of."""

import io
import zipfile
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser

from operations.imports import limits
from operations.rules.text import Text

LOCKED = Text("The file is protected by a password. Save a copy without one.")


class _WithoutEntities(TreeBuilder):
    def doctype(self, name: str, public: str | None, system: str | None) -> None:
        raise limits.unreadable(Text("The file declares XML entities, which no office program writes."))


class Archive:
    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self.parts = {part.filename.replace("\\", "/").lower(): part for part in self._zip.infolist()}
        self._bytes = self._tags = 0

    def read(self, name: str) -> bytes:
        """Only what is read counts against the limits, so a document may hold large pictures."""
        part = self.parts[name.lower()]
        if part.flag_bits & 1:
            raise limits.unreadable(LOCKED)
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise limits.damaged()
        self._bytes += part.file_size
        if self._bytes > limits.MOST_UNPACKED_MEGABYTES * 2**20:
            most = limits.MOST_UNPACKED_MEGABYTES
            raise limits.unreadable(Text("The file unpacks to more than {most} MB.", most=most))
        with self._zip.open(part) as packed:
            return packed.read(part.file_size)

    def xml(self, name: str) -> Element:
        data = self.read(name)
        self._tags += data.count(b"<")
        if self._tags > limits.MOST_XML_TAGS:
            raise limits.too_large()
        parser = XMLParser(target=_WithoutEntities())
        # In pieces, because the parser finishes a piece even after a refusal.
        for start in range(0, len(data), 2**14):
            parser.feed(data[start : start + 2**14])
        root: Element = parser.close()
        # Namespaces differ between the strict and the transitional formats; the names do not.
        for element in root.iter():
            element.tag = element.tag.rpartition("}")[2]
        return root


def attributes(element: Element | None) -> dict[str, str]:
    return {} if element is None else {name.rpartition("}")[2]: value for name, value in element.items()}


def is_superscript(run: Element) -> bool:
    return attributes(run.find("rPr/vertAlign")).get("val") == "superscript"


def switched_on(element: Element | None) -> bool:
    return element is not None and attributes(element).get("val") not in ("0", "false", "off")
