"""The options of the form's drop-down lists: fixed choices, literary forms, languages and editions."""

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

# Each option's value and label.
Options = list[tuple[str, str]]

# The languages that are offered besides those in the catalogue, as ISO 639-3 codes.
_LANGUAGE_CODES = (
    "afr amh ara bel ben bos bul cat ces cym dan deu ell eng epo est eus fao fas fin fra gla gle glg grc heb "
    "hin hrv hun hye ind isl ita jpn kal kat kor krl kur lat lav lit mkd msa nld nno nob nor pol por rmf ron "
    "rus slk slv sma sme smn sms som spa sqi srp swa swe tam tgl tha tur ukr urd vep vie yid zho"
)
_COMMON_TAGS = ("da", "de", "es", "et", "fr", "is", "it", "ja", "nl", "no", "pl", "pt", "ru", "se")


def _sorted_by_label(options: Options) -> Options:
    return sorted(options, key=lambda option: sort_key(Text(option[1])))


def text_languages(localized: LocalizedCatalogue, sheet: Sheet) -> Options:
    """Return the language tags that a text can have: the portal's, then common ones and those in the form."""
    tags = set(_COMMON_TAGS)
    for node in sheet.nodes:
        for _field, row in node.all_rows():
            tags.add(row.language)
            if row.link.startswith(v.LEXVO):
                tags.add(language_tag(row.link))
    tags -= {"", *PORTAL_LANGUAGES}
    portal_options = [(tag, language_name(tag, localized.language)) for tag in PORTAL_LANGUAGES]
    other_options = [(tag, language_name(tag, localized.language)) for tag in tags]
    return portal_options + _sorted_by_label(other_options)


def field_options(localized: LocalizedCatalogue, sheet: Sheet, node: Node, field: Field) -> Options:
    """Return the IRIs and labels that a choice field offers. Its present values are always among them."""
    iris = [row.link for row in (*node.original_rows[field], *node.rows[field]) if row.link]
    labels: dict[str, str] = {}
    if field is fields.FORM:
        iris += rows.literary_forms(localized)
    elif field.choices:
        iris += field.choices
    elif field is fields.ORIGINAL:
        editions = sheet.root.rows.get(fields.WORK_EDITIONS, ())
        iris += [row.link for row in editions if row.link not in ("", node.iri)]
    else:
        # Every other choice field holds a language.
        for code in _LANGUAGE_CODES.split():
            labels[v.LEXVO + code] = language_name(language_tag(code), localized.language)
        iris += [entry.iri for entry in localized.directory.entries(localized.directory.all(Kind.LANGUAGE))]
    iris = [iri for iri in iris if is_iri(iri) and iri not in labels]
    localized.prefetch(iris)
    for iri in iris:
        labels[iri] = value_labels.label(localized, sheet, iri, value_labels.helper_spec(field))
    return _sorted_by_label(list(labels.items()))
