// Maps, drawn with Leaflet (`L`). The server groups the places in view into markers; this draws them, with or
// without tiles. The data attributes of a map's container, `config` below, hold its URLs and translated texts.

// The possible distances between the lines of the graticule, in degrees.
const GRATICULE_STEPS = [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 45];
const WIDEST_GRATICULE_STEP = 90;
const MIN_PIXELS_BETWEEN_LINES = 60;

// The zoom levels that a map may open at. Without tiles, a coast has to be in view.
const CLOSEST_START = 4;
const CLOSEST_START_WITH_TILES = 7;

const PANNING_BOUNDS = L.latLngBounds([-90, -260], [90, 260]);
const TILE_BOUNDS = L.latLngBounds([-85, -180], [85, 180]);

const numberFormat = new Intl.NumberFormat(document.documentElement.lang);

function createElement(tag, text, attributes = {}) {
  const element = document.createElement(tag);
  element.textContent = text;
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, value);
  }
  return element;
}

// Not L.tileLayer, which blanks a tile with a data: address that the content security policy forbids.
const TileLayer = L.GridLayer.extend({
  createTile({ x, y, z }, done) {
    const tile = createElement("img", "", { alt: "", referrerpolicy: "origin" });
    tile.onload = () => done(null, tile);
    tile.onerror = (error) => done(error, tile);
    tile.src = L.Util.template(this.options.address, { x, y, z, s: "a", r: "" });
    return tile;
  },
});

function multiplesBetween(min, max, step) {
  const multiples = [];
  for (let count = Math.ceil(min / step); count * step <= max; count++) {
    // Adding 0 turns -0 into 0.
    multiples.push(count * step + 0);
  }
  return multiples;
}

// Draw lines of latitude and longitude with their degrees, which give bearings where there are no tiles.
function drawGraticule(map, layer) {
  const view = map.getBounds();
  const pixelsPerDegree = (256 * 2 ** map.getZoom()) / 360;
  const isWideEnough = (degrees) => degrees * pixelsPerDegree > MIN_PIXELS_BETWEEN_LINES;
  const step = GRATICULE_STEPS.find(isWideEnough) ?? WIDEST_GRATICULE_STEP;

  function drawLine(from, to) {
    L.polyline([from, to], { className: "graticule", interactive: false, pane: "graticule" }).addTo(layer);
  }

  function drawLabel(position, degrees, iconAnchor) {
    const html = createElement("span", `${numberFormat.format(degrees)}°`, { "aria-hidden": "true" });
    const icon = L.divIcon({ html, className: "degrees", iconSize: null, iconAnchor });
    L.marker(position, { icon, interactive: false, keyboard: false, pane: "graticule" }).addTo(layer);
  }

  layer.clearLayers();
  const latitudes = multiplesBetween(Math.max(view.getSouth(), -80), Math.min(view.getNorth(), 80), step);
  for (const latitude of latitudes) {
    drawLine([latitude, -180], [latitude, 180]);
    drawLabel([latitude, view.getEast()], latitude, [38, 18]);
  }
  const longitudes = multiplesBetween(Math.max(view.getWest(), -180), Math.min(view.getEast(), 180), step);
  for (const longitude of longitudes) {
    drawLine([-85, longitude], [85, longitude]);
    drawLabel([Math.max(view.getSouth(), -85), longitude], longitude, [-3, 36]);
  }
}

function createPlaceLink({ name, count, url }, attributes) {
  const link = createElement("a", "", { href: url, rel: "nofollow", ...attributes });
  link.append(createElement("span", name));
  if (count) link.append(" ", createElement("b", numberFormat.format(count)));
  return link;
}

// List a marker's places in a popup. Closing it gives the focus back to `opener`.
function openPlacesPopup(map, marker, config, opener) {
  const list = createElement("ul", "", { class: "plain" });
  for (const place of marker.places) {
    const item = createElement("li", "");
    item.append(createPlaceLink(place));
    list.append(item);
  }
  const closeButton = createElement("button", config.close, { type: "button", class: "button quiet" });
  closeButton.onclick = () => {
    map.closePopup();
    const nextFocus = opener.isConnected ? opener : map.getContainer();
    nextFocus.focus();
  };
  const content = createElement("div", "");
  content.append(list, closeButton);
  L.popup({ closeButton: false, maxHeight: 180 }).setLatLng(marker.at).setContent(content).openOn(map);
  list.querySelector("a").focus({ preventScroll: true });
}

function zoomToCluster(map, bounds) {
  const zoom = Math.max(map.getBoundsZoom(bounds, false, L.point(140, 60)), map.getZoom() + 1);
  // Zooming removes the cluster's button, which has the focus.
  map.getContainer().focus({ preventScroll: true });
  const centre = map.project(bounds[0]).add(map.project(bounds[1])).divideBy(2);
  map.setView(map.unproject(centre), zoom);
}

// A link for a single place, or a button for a cluster of places.
function createPin(map, marker, config) {
  const [firstPlace] = marker.places;
  if (marker.size === 1) {
    return createPlaceLink(firstPlace, { class: "pin", title: firstPlace.name });
  }
  const others = `+${numberFormat.format(marker.size - 1)}`;
  const label = `${firstPlace.name} ${others} ${config.nearby}`;
  const button = createElement("button", "", {
    type: "button",
    class: "pin cluster",
    title: label,
    "aria-label": label,
  });
  button.append(createElement("span", firstPlace.name), " ", createElement("b", others));
  button.onclick = (event) => {
    event.stopPropagation();
    if (marker.places.length > 1) {
      openPlacesPopup(map, marker, config, button);
    } else {
      zoomToCluster(map, marker.bounds);
    }
  };
  return button;
}

function addMarker(map, marker, config) {
  const icon = L.divIcon({ html: createPin(map, marker, config), className: "marker", iconSize: [0, 0] });
  return L.marker(marker.at, { icon, keyboard: false }).addTo(map);
}

async function fetchMarkers(map, config, signal) {
  const url = new URL(config.markers, location);
  url.searchParams.set("zoom", map.getZoom());
  url.searchParams.set("box", map.getBounds().toBBoxString());
  const response = await fetch(url, { signal });
  const { markers } = await response.json();
  return markers;
}

// Show `markers` in place of the `previous` ones, and return the Leaflet markers that are now shown, by key.
// A marker that stays is left alone, and so keeps the focus.
function replaceMarkers(map, previous, markers, config) {
  const shown = new Map();
  for (const marker of markers) {
    const key = JSON.stringify(marker);
    shown.set(key, previous.get(key) ?? addMarker(map, marker, config));
  }
  for (const [key, leafletMarker] of previous) {
    if (!shown.has(key)) leafletMarker.remove();
  }
  return shown;
}

function createMap(container, config) {
  const prefersReducedMotion = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const map = L.map(container, {
    minZoom: 0,
    maxZoom: Number(config.mostZoom),
    maxBounds: PANNING_BOUNDS,
    zoomControl: false,
    attributionControl: false,
    scrollWheelZoom: false,
    zoomAnimation: !prefersReducedMotion,
    fadeAnimation: !prefersReducedMotion,
  });
  L.control.zoom({ zoomInTitle: config.zoomIn, zoomOutTitle: config.zoomOut }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  // The wheel scrolls the page until the reader has chosen the map.
  map.on("focus", () => map.scrollWheelZoom.enable());
  map.on("blur", () => map.scrollWheelZoom.disable());
  map.createPane("graticule").style.zIndex = 150;
  return map;
}

function addTiles(map, config) {
  new TileLayer({ address: config.tiles, noWrap: true, bounds: TILE_BOUNDS }).addTo(map);
  if (config.credit) {
    const escapedCredit = createElement("span", config.credit).innerHTML;
    L.control.attribution({ prefix: false }).addAttribution(escapedCredit).addTo(map);
  }
}

// Turn one coast of land.json, which is a flat list of steps east and north, into positions.
function decodeRing(steps, stepsPerDegree) {
  const positions = [];
  let east = 0;
  let north = 0;
  for (let index = 0; index < steps.length; index += 2) {
    east += steps[index];
    north += steps[index + 1];
    positions.push([north / stepsPerDegree, east / stepsPerDegree]);
  }
  return positions;
}

// Draw the land from the portal's own file. If that cannot be had, the graticule still gives bearings.
async function addLand(map, config) {
  const response = await fetch(config.land).catch(() => null);
  if (!response?.ok) return;
  const { rings, stepsPerDegree } = await response.json();
  const coasts = rings.map((steps) => decodeRing(steps, stepsPerDegree));
  map.createPane("land").style.zIndex = 140;
  L.polygon(coasts, { className: "land", interactive: false, pane: "land", smoothFactor: 0.6 }).addTo(map);
}

function startMap(container) {
  const config = container.dataset;
  const map = createMap(container, config);
  if (config.tiles) {
    addTiles(map, config);
  } else {
    addLand(map, config);
  }

  const graticule = L.layerGroup().addTo(map);
  const status = createElement("p", "", { class: "map-status", role: "status" });
  container.append(status);

  let shownMarkers = new Map();
  let pendingRequest;
  map.on("moveend", async () => {
    drawGraticule(map, graticule);
    pendingRequest?.abort();
    pendingRequest = new AbortController();
    const { signal } = pendingRequest;
    try {
      const markers = await fetchMarkers(map, config, signal);
      shownMarkers = replaceMarkers(map, shownMarkers, markers, config);
      status.textContent = "";
    } catch {
      if (!signal.aborted) status.textContent = config.failed;
    }
  });
  const maxZoom = config.tiles ? CLOSEST_START_WITH_TILES : CLOSEST_START;
  map.fitBounds(JSON.parse(config.bounds), { padding: [50, 30], maxZoom });
}

function startMapsInView(entries, observer) {
  for (const entry of entries) {
    if (entry.isIntersecting) {
      observer.unobserve(entry.target);
      startMap(entry.target);
    }
  }
}

// A small map far down a page costs nothing until the reader gets near it.
const mapObserver = new IntersectionObserver(startMapsInView, { rootMargin: "600px" });
document.querySelectorAll(".map").forEach((container) => mapObserver.observe(container));
