// Maps. The server gathers the places in view into markers; this draws them, with or without tiles.

function element(tag, text, attributes = {}) {
  const made = Object.assign(document.createElement(tag), { textContent: text });
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

const number = new Intl.NumberFormat(document.documentElement.lang);

// Not L.tileLayer, which blanks a tile with a data: address that the content security policy forbids.
const Tiles = L.GridLayer.extend({
  createTile({ x, y, z }, done) {
    const tile = element("img", "", { alt: "", referrerpolicy: "origin" });
    tile.onload = () => done(null, tile);
    tile.onerror = (error) => done(error, tile);
    tile.src = L.Util.template(this.options.address, { x, y, z, s: "a", r: "" });
    return tile;
  },
});

// Lines of latitude and longitude with their degrees: bearings where there are no tiles.
function drawGraticule(map, layer) {
  const view = map.getBounds();
  const pixelsPerDegree = (256 * 2 ** map.getZoom()) / 360;
  const step = [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 45].find((each) => each * pixelsPerDegree > 60) ?? 90;
  const line = (from, to) => L.polyline([from, to], { className: "graticule", interactive: false, pane: "graticule" }).addTo(layer);
  const label = (at, degrees, iconAnchor) => {
    const html = element("span", `${number.format(degrees)}°`, { "aria-hidden": "true" });
    const icon = L.divIcon({ html, className: "degrees", iconSize: null, iconAnchor });
    L.marker(at, { icon, interactive: false, keyboard: false, pane: "graticule" }).addTo(layer);
  };
  const steps = (least, most, draw) => {
    for (let count = Math.ceil(least / step); count * step <= most; count++) draw(count * step + 0); // + 0 turns -0 into 0.
  };
  layer.clearLayers();
  steps(Math.max(view.getSouth(), -80), Math.min(view.getNorth(), 80), (latitude) => {
    line([latitude, -180], [latitude, 180]);
    label([latitude, view.getEast()], latitude, [38, 18]);
  });
  steps(Math.max(view.getWest(), -180), Math.min(view.getEast(), 180), (longitude) => {
    line([-85, longitude], [85, longitude]);
    label([Math.max(view.getSouth(), -85), longitude], longitude, [-3, 36]);
  });
}

function placeLink({ name, count, url }, attributes) {
  const link = element("a", "", { href: url, rel: "nofollow", ...attributes });
  link.append(element("span", name));
  if (count) link.append(" ", element("b", number.format(count)));
  return link;
}

function popup(map, { at, places }, words, opener) {
  const list = element("ul", "", { class: "plain" });
  for (const place of places) list.appendChild(element("li", "")).append(placeLink(place));
  const close = element("button", words.close, { type: "button", class: "button quiet" });
  close.onclick = () => {
    map.closePopup();
    (opener.isConnected ? opener : map.getContainer()).focus();
  };
  const content = element("div", "");
  content.append(list, close);
  L.popup({ closeButton: false, maxHeight: 180 }).setLatLng(at).setContent(content).openOn(map);
  list.querySelector("a").focus({ preventScroll: true });
}

function pin(map, marker, words) {
  const { places: [first], size, bounds } = marker;
  if (size === 1) return placeLink(first, { class: "pin", title: first.name });
  const others = `+${number.format(size - 1)}`;
  const name = `${first.name} ${others} ${words.nearby}`;
  const button = element("button", "", { type: "button", class: "pin cluster", title: name, "aria-label": name });
  button.append(element("span", first.name), " ", element("b", others));
  button.onclick = (event) => {
    event.stopPropagation();
    if (marker.places.length > 1) return popup(map, marker, words, button);
    const zoom = Math.max(map.getBoundsZoom(bounds, false, L.point(140, 60)), map.getZoom() + 1);
    map.getContainer().focus({ preventScroll: true }); // The button is about to go.
    map.setView(map.unproject(map.project(bounds[0]).add(map.project(bounds[1])).divideBy(2)), zoom);
  };
  return button;
}

function start(container) {
  const words = container.dataset;
  const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  const map = L.map(container, {
    minZoom: 1,
    maxZoom: Number(words.mostZoom),
    maxBounds: [[-90, -260], [90, 260]],
    zoomControl: false,
    attributionControl: false,
    scrollWheelZoom: false,
    zoomAnimation: !isCalm,
    fadeAnimation: !isCalm,
  });
  L.control.zoom({ zoomInTitle: words.zoomIn, zoomOutTitle: words.zoomOut }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  // The wheel scrolls the page until the reader has chosen the map.
  map.on("focus", () => map.scrollWheelZoom.enable()).on("blur", () => map.scrollWheelZoom.disable());
  map.createPane("graticule").style.zIndex = 150;
  if (words.tiles) new Tiles({ address: words.tiles, noWrap: true, bounds: [[-85, -180], [85, 180]] }).addTo(map);
  if (words.tiles && words.credit) {
    L.control.attribution({ prefix: false }).addAttribution(element("span", words.credit).innerHTML).addTo(map);
  }

  const graticule = L.layerGroup().addTo(map);
  const status = container.appendChild(element("p", "", { class: "map-status", role: "status" }));
  let shown = new Map();
  let pending;
  map.on("moveend", async () => {
    drawGraticule(map, graticule);
    pending?.abort();
    const { signal } = (pending = new AbortController());
    const address = new URL(words.markers, location);
    address.searchParams.set("zoom", map.getZoom());
    address.searchParams.set("box", map.getBounds().toBBoxString());
    try {
      const { markers } = await (await fetch(address, { signal })).json();
      const before = shown;
      // A marker that stays is left alone, and so keeps the focus.
      shown = new Map(markers.map((marker) => {
        const key = JSON.stringify(marker);
        const icon = () => L.divIcon({ html: pin(map, marker, words), className: "marker", iconSize: [0, 0] });
        return [key, before.get(key) ?? L.marker(marker.at, { icon: icon(), keyboard: false }).addTo(map)];
      }));
      for (const [key, marker] of before) if (!shown.has(key)) marker.remove();
      status.textContent = "";
    } catch {
      if (!signal.aborted) status.textContent = words.failed;
    }
  });
  map.fitBounds(JSON.parse(words.bounds), { padding: [50, 30], maxZoom: 7 });
}

// A small map far down a page costs nothing until the reader gets near it.
const watcher = new IntersectionObserver((entries) => {
  for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
    watcher.unobserve(target);
    start(target);
  }
}, { rootMargin: "600px" });
document.querySelectorAll(".map").forEach((container) => watcher.observe(container));
