// A picture that fails to load is taken away, which uncovers the typographic cover beneath it.
for (const picture of document.querySelectorAll("main img")) {
  if (picture.complete && picture.currentSrc && !picture.naturalWidth) picture.remove();
  else picture.addEventListener("error", () => picture.remove());
}
