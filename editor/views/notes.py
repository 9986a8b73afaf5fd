"""The view of staff notes and of the staff chat."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from editor import notes
from editor.errors import EditRefused
from editor.views.base import for_cataloguers, get_entry_or_404, is_from_script, paginate, render_page
from web.views import localized_catalogue


@for_cataloguers("GET", "POST")
def note_list(request: HttpRequest, id: str = "") -> HttpResponse:
    """Show a thing's notes or, without an ID, the chat. A POST first adds or deletes a note.

    The script that polls for new notes gets only the list, without the page around it.
    """
    localized = localized_catalogue()
    entry = get_entry_or_404(localized, id) if id else None
    error_message = ""
    status = 200
    if request.method == "POST":
        try:
            if "delete" in request.POST:
                notes.delete_own(request.user, request.POST["delete"])
            else:
                notes.write(request.user, entry, request.POST.get("text", ""))
        except EditRefused as error:
            error_message = str(error)
            status = error.status
        if not (error_message or is_from_script(request)):
            return redirect(request.path)

    all_notes = notes.notes_on(entry)
    positions, context = paginate(request, range(all_notes.count()), notes.PAGE_SIZE)
    context |= {
        "notes": notes.with_permissions(all_notes[positions.start : positions.stop], request.user),
        "notes_url": request.path,
        "entry": entry,
        "ref": localized.ref(entry.iri) if entry else None,
        "error_message": error_message,
        # Polling fetches the first page, which must not replace another.
        "should_poll": not request.GET.get("page"),
    }
    if is_from_script(request):
        return render(request, "editor/_notes.html", context, status=status)
    title = _("Staff notes") if entry else _("Staff chat")
    return render_page(request, "editor/notes.html", title, context, status)
