"""The pages of the reference: browsing, looking up, and the aspect finder."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from operations.people.access import staff_page
from operations.rules.act.rulebooks import RULEBOOK_NAMES, Rulebook
from operations.rules.errors import Malformed
from operations.signalling.cards import SHORT_NAMES, card_of, sections_of
from operations.signalling.reference_forms import CAB_SHOWS, FinderForm, LampsForm, WordsForm
from operations.signalling.rulebooks.aspects import NotProvided
from operations.signalling.rulebooks.catalogue.lights import entry_of
from operations.signalling.rulebooks.differences import OTHER_BOOK, comparisons
from operations.signalling.rulebooks.lookup import by_lamps, by_words
from operations.signalling.rulebooks.reference import GROUP_NAMES, entries

_REMEMBERED = "rulebook"
_DIFFERENCES = "differences"


def _book(request: HttpRequest) -> Rulebook:
    """The book asked for, or else the one last read."""
    asked = request.GET.get("book") or request.session.get(_REMEMBERED, "ru")
    for book in OTHER_BOOK:
        if book == asked:
            if request.session.get(_REMEMBERED) != book:
                request.session[_REMEMBERED] = book
            return book
    raise Http404


def _page(request: HttpRequest, template: str, book: Rulebook, **context: Any) -> HttpResponse:
    names = {
        "book_name": RULEBOOK_NAMES[book],
        "short_name": SHORT_NAMES[book],
        "other_name": SHORT_NAMES[OTHER_BOOK[book]],
    }
    return render(request, template, {"book": book, "books": SHORT_NAMES, **names, **context})


@require_safe
@staff_page()
def signals(request: HttpRequest) -> HttpResponse:
    book, form = _book(request), WordsForm(request.GET)
    words = form.cleaned_data["q"] if form.is_valid() else ""
    group = request.GET.get("group", "lights")
    context: dict[str, Any] = {"form": form, "groups": GROUP_NAMES, "words": words}
    if words:
        found = by_words(book, words)
        context |= {"sections": sections_of(found.exact, book), "similar": sections_of(found.similar, book)}
        context["elsewhere"] = not found.exact and bool(by_words(OTHER_BOOK[book], words).exact)
    elif form.is_valid():
        if group == _DIFFERENCES:
            listed = [entry for entry in entries(book) if not comparisons(book)[entry.id].same]
        elif group in GROUP_NAMES:
            listed = [entry for entry in entries(book) if entry.group == group]
        else:
            raise Http404
        context |= {"group": group, "sections": sections_of(listed, book)}
    return _page(request, "signalling/signals.html", book, **context)


@require_safe
@staff_page()
def lamps(request: HttpRequest) -> HttpResponse:
    book, form = _book(request), LampsForm(request.GET)
    picked = form.lamps() if form.is_valid() else []
    found = by_lamps(book, picked, int(form.cleaned_data.get("bars") or 0))
    return _page(request, "signalling/lamps.html", book, form=form, picked=picked, sections=sections_of(found, book))


@require_safe
@staff_page()
def finder(request: HttpRequest) -> HttpResponse:
    book, form = _book(request), FinderForm({**FinderForm.USUAL, **request.GET.dict()})
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        try:
            aspect = form.aspect(book)
            context |= {
                "card": card_of(entry_of(aspect), book),
                "aspect": aspect,
                "cab": CAB_SHOWS.get(aspect.cab or ""),
            }
        except NotProvided as error:
            context["ruled_out_by"] = [form[name].label for name in error.fields]
        except Malformed as error:
            for name, message in error.fields.items():
                form.add_error(name if name in form.fields else None, message.say(request.LANGUAGE_CODE))
    return _page(request, "signalling/finder.html", book, **context)
