// Removes each picture that fails to load, which uncovers the typographic cover beneath it.
for (const picture of document.querySelectorAll("main img")) {
  const hasFailed = picture.complete && picture.currentSrc && !picture.naturalWidth;
  if (hasFailed) {
    picture.remove();
  } else {
    picture.addEventListener("error", () => picture.remove());
  }
}
