"""Notes and the chat: as a page, and as the list that a script keeps fresh beside the form."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from editor import notes
from editor.errors import NotDone
from editor.views.base import found, paged, staff
from web.views import localized_catalogue

PAGE_SIZE = 30


@staff("GET", "POST")
def talk(request: HttpRequest, id: str = "") -> HttpResponse:
    localized = localized_catalogue()
    entry = found(localized, id) if id else None
    is_script = "X-Editor" in request.headers
    problem, status = "", 200
    if request.method == "POST":
        try:
            if "delete" in request.POST:
                notes.delete_own(request.user, request.POST["delete"])
            else:
                notes.write(request.user, entry, request.POST.get("text", ""))
        except NotDone as error:
            problem, status = str(error), error.status
        if not (problem or is_script):
            return redirect(request.path)
    found_notes = notes.notes_on(entry)
    places, context = paged(request, range(found_notes.count()), PAGE_SIZE)
    context |= {
        "notes": found_notes[places.start : places.stop],
        "entry": entry,
        "ref": entry and localized.ref(entry.iri),
        "problem": problem,
        "address": request.path,
    }
    return render(request, "editor/_notes.html" if is_script else "editor/talk.html", context, status=status)
