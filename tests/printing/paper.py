"""Reading a PDF back."""

import io

from pypdf import PdfReader


def reader(pdf):
    if not isinstance(pdf, bytes):
        assert (pdf.status_code, pdf["Content-Type"]) == (200, "application/pdf"), pdf.content
        pdf = pdf.content
    return PdfReader(io.BytesIO(pdf))


def pages(pdf):
    """Each page's text, with every run of white space as one space."""
    return [" ".join(page.extract_text().split()) for page in reader(pdf).pages]


def text(pdf):
    return " ".join(pages(pdf))
