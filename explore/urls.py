"""The addresses of maps, statistics and open data."""

from django.urls import path

from explore.dumps import views as dumps
from explore.endpoint import page, protocol
from explore.maps import views as maps
from explore.statistics import views as statistics

urlpatterns = [
    path("maps/", maps.map_page, name="map"),
    path("maps/<slug:name>/", maps.map_page, name="map"),
    path("maps/<slug:name>/markers/", maps.map_markers, name="map-markers"),
    path("maps/of/<slug:id>/markers/", maps.small_map_markers, name="own-markers"),
    path("statistics/", statistics.statistics, name="statistics"),
    path("statistics/<slug:name>/", statistics.statistics, name="statistics"),
    path("data/", dumps.open_data, name="open-data"),
    path("data/sparql/", page.query_page, name="query"),
    path("works/<slug:id>/as/<slug:format>/", dumps.export_work, name="work-as"),
]

# These are for programs, and have no language.
root_urlpatterns = [
    path("sparql", protocol.sparql, name="sparql"),
    path("sparql/", protocol.sparql),
    path("dumps/<str:name>", dumps.download, name="dump"),
    path(".well-known/void", dumps.void_description, name="void"),
]
