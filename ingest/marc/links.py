"""The links in 856: to the book's full text, and to what only comes with the book."""

import re

from graph import vocabulary as v
from graph.rdf.terms import Term, Text
from graph.text.values import web_address
from ingest.marc.draft import Draft, mint
from ingest.marc.fields import Field, Fields
from ingest.marc.text import bare
from ingest.marc.volumes import is_designation, volume_number
from ingest.marc.word_lists import any_of

MAX_LABEL_LENGTH = 100

_FULL_TEXT = re.compile(rf"\b{any_of('full_text_labels')}\b", re.IGNORECASE)
_ACCESSORY = re.compile(rf"\b{any_of('accessory_labels')}\b", re.IGNORECASE)
_SHOP_WINDOW = re.compile(rf"\b{any_of('shop_window_labels')}\b", re.IGNORECASE)
_IMAGE_FILE = re.compile(r"\.(?:jpe?g|png|gif|webp)$", re.IGNORECASE)


def add_links(draft: Draft, fields: Fields) -> None:
    """Add the record's links to the draft.

    The work gets each address. The edition gets it too, with its label and the number of its volume.
    """
    # With $5 a union catalogue lists each member library's own lending page.
    links = [field for field in fields("856") if not field.get("5") and not _is_shop_window(field)]
    for field in links:
        label = _label(field)
        for address in filter(None, map(web_address, field.all("u"))):
            predicate = v.FULL_TEXT if _is_full_text(field, address) else v.WEB_LINK
            draft.of_work(predicate, Text(address))
            draft.of_edition(predicate, _labelled(draft, address, label))
    # A record with a link to each of its volumes is not itself a volume.
    if len(links) == 1 and (number := volume_number(links[0].get("3"))):
        draft.of_edition(v.PART_NUMBER, Text(number))


def _is_shop_window(field: Field) -> bool:
    """Return whether a link is to a cover or a blurb, which a library system shows in its own pages."""
    return bool(_SHOP_WINDOW.search(" ".join(field.all("3", "y")) or field.get("z")))


def _is_full_text(field: Field, address: str) -> bool:
    """Return whether a link leads to the text of the book, or of one of its volumes."""
    materials = bare(field.get("3"))
    is_image = field.get("q").startswith("image") or _IMAGE_FILE.search(address)
    # A note in $z may tell anything, unless it is all that the link has.
    if is_image or _ACCESSORY.search(" ".join(field.all("3", "y")) or field.get("z")):
        return False
    # The second indicator is 0 for the book itself, 1 for another version of it, and 2 for something related.
    if field.second == "2":
        return False
    if _FULL_TEXT.search(" ".join(field.all("3", "y", "z"))):
        return True
    return is_designation(materials) if materials else field.second == "0"


def _label(field: Field) -> str:
    """Return what the link covers ($3) and its text ($y), without words that only say "full text"."""
    texts = (bare(text) for text in field.all("3", "y"))
    telling = [text for text in texts if text and not _FULL_TEXT.fullmatch(text) and not web_address(text)]
    return ", ".join(dict.fromkeys(telling))[:MAX_LABEL_LENGTH]


def _labelled(draft: Draft, address: str, label: str) -> Term:
    """Return the address itself, or a node that holds it and its label."""
    if not label:
        return Text(address)
    node = mint("link", draft.edition, address)
    draft.owned += ((node, v.NAME, Text(label)), (node, v.WEB_LINK, Text(address)))
    return node
