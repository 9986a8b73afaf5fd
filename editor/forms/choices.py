"""The short lists: literary forms, languages, genders, and a work's own editions."""

from editor.forms import rows, value_labels
from editor.forms.sheet import Node, Sheet
from graph import fields
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue
from graph.fields import Field
from graph.kinds import Kind
from graph.rdf.terms import Text, is_iri
from graph.text.labels import sort_key
from graph.text.languages import PORTAL_LANGUAGES, language_name, language_tag

Options = list[tuple[str, str]]

# Offered besides those that the catalogue has, as ISO 639-3 codes.
_LANGUAGES = (
    "afr amh ara bel ben bos bul cat ces cym dan deu ell eng epo est eus fao fas fin fra gla gle glg grc heb "
    "hin hrv hun hye ind isl ita jpn kal kat kor krl kur lat lav lit mkd msa nld nno nob nor pol por rmf ron "
    "rus slk slv sma sme smn sms som spa sqi srp swa swe tam tgl tha tur ukr urd vep vie yid zho"
)
_COMMON_TAGS = ("da", "de", "es", "et", "fr", "is", "it", "ja", "nl", "no", "pl", "pt", "ru", "se")


def _by_name(options: Options) -> Options:
    return sorted(options, key=lambda option: sort_key(Text(option[1])))


def tags(localized: LocalizedCatalogue, sheet: Sheet) -> Options:
    """For the language of a text: the portal's, the common ones, and those that the form has met."""
    used = {row.language for node in sheet.nodes for some in node.rows.values() for row in some}
    used |= {
        language_tag(row.link)
        for node in sheet.nodes
        for some in node.rows.values()
        for row in some
        if row.link.startswith(v.LEXVO)
    }
    others = {*_COMMON_TAGS, *used} - {"", *PORTAL_LANGUAGES}
    own, rest = (
        [(tag, language_name(tag, localized.language)) for tag in some] for some in (PORTAL_LANGUAGES, others)
    )
    return own + _by_name(rest)


def options(localized: LocalizedCatalogue, sheet: Sheet, node: Node, field: Field) -> Options:
    iris = [row.link for row in (*node.base[field], *node.rows[field]) if row.link]
    named: dict[str, str] = {}
    if field is fields.FORM:
        iris += rows.forms(localized)
    elif field is fields.GENDER:
        iris += [v.FEMALE, v.MALE]
    elif field is fields.ORIGINAL:
        iris += [
            row.link
            for row in sheet.root.rows.get(fields.WORK_EDITIONS, ())
            if row.link not in ("", node.iri)
        ]
    else:
        named = {
            v.LEXVO + code: language_name(language_tag(code), localized.language)
            for code in _LANGUAGES.split()
        }
        present = localized.directory.entries(localized.directory.all(Kind.LANGUAGE))
        iris = [iri for iri in (*iris, *(entry.iri for entry in present)) if iri not in named]
    iris = [iri for iri in iris if is_iri(iri)]
    localized.prefetch(iris)
    named |= {iri: value_labels.label(localized, sheet, iri, value_labels.held_in(field)) for iri in iris}
    return _by_name(list(named.items()))
