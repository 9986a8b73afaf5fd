"""The editor's URLs. The `sort` in a route is the key of a form spec, such as "work" or "edition"."""

from django.urls import path

from editor.views import forms, history, links, merges, notes, queues, withdrawn

app_name = "editor"
urlpatterns = [
    path("", queues.home, name="home"),
    path("new/<slug:sort>/", forms.create, name="new"),
    path("edit/<slug:id>/", forms.edit, name="edit"),
    path("suggestions/<slug:sort>/<slug:field>/", forms.suggestions, name="suggestions"),
    path("shapes.ttl", forms.shapes_file, name="shapes"),
    path("changes/", history.change_list, name="changes"),
    path("changes/<int:number>/", history.change_detail, name="change"),
    path("changes/<int:number>/revert/", history.revert, name="revert"),
    path("history/<slug:id>/", history.change_list, name="history"),
    path("merge/<slug:id>/", merges.merge_or_split, name="merge"),
    path("merge/<slug:one>/<slug:other>/", merges.decide, name="decide"),
    path("split/<slug:id>/", merges.split, name="split"),
    path("unverified/", queues.unverified_things, name="unverified"),
    path("unverified/verify/", queues.verify, name="verify"),
    path("duplicates/", queues.likely_duplicates, name="duplicates"),
    path("thin/", queues.thin_works, name="thin"),
    path("thin/<slug:id>/", queues.add_subjects, name="add-subjects"),
    path("withdrawn/", withdrawn.withdrawn_things, name="withdrawn"),
    path("withdrawn/<slug:id>/move/", withdrawn.move, name="move-withdrawn"),
    path("withdrawn/<slug:id>/leave/", withdrawn.leave, name="leave-withdrawn"),
    path("links/", links.proposed_links, name="links"),
    path("links/decide/", links.decide, name="decide-link"),
    path("notes/<slug:id>/", notes.note_list, name="notes"),
    path("chat/", notes.note_list, name="chat"),
]
