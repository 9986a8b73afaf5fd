"""A summary from 520, made fit for readers: its own words, its language, and how good it is."""

import re

from graph.rdf.terms import Text
from ingest.marc.word_lists import any_of, by_language

# A text is in another language than its book if it has this many more of that language's commonest words.
MIN_LANGUAGE_LEAD = 3
MIN_WORDS_OF_HALF = 2
MAX_SENTENCES = 40
MAX_NOTE_LENGTH = 200
# A summary gains nothing by being longer than the first, and loses by being longer than the second.
AMPLE_LENGTH, MAX_GOOD_LENGTH = 400, 1500

_COMMON_WORDS = {language: frozenset(found) for language, found in by_language("common_words").items()}
_ANY_COMMON_WORD = frozenset[str]().union(*_COMMON_WORDS.values())
_NORWEGIAN = ("nb", "nn")
_WORD = re.compile(r"[^\W\d_]+")
_SOURCE = rf"[^()\[\]]{{0,30}}?\b{any_of('summary_sources')}\b[^()]{{0,25}}"
_ATTRIBUTION = re.compile(
    rf"(?:(?:--|(?<=[.!?\"”»]) ?[-–—]){_SOURCE}|[(\[]{_SOURCE}[)\]]\.?|--\.?"
    # After a finished sentence, a dash brings only the name of whoever wrote it.
    r"|(?<=[.!?\"”»]) ?--[^-]{1,40})$",
    re.IGNORECASE,
)
_CREDITS = re.compile(
    rf"(?:(?<=[.!?\"”»]) ?|(?-i:(?<=[a-zåäö])(?=[A-ZÅÄÖ]))){any_of('summary_credits')}.{{0,200}}$",
    re.IGNORECASE,
)
# Feeds lose the breaks between paragraphs: "the end.The start".
_LOST_SPACE = re.compile(r"(?<=[a-zåäöø]{2}[.!?])(?=[A-ZÅÄÖØ][a-zåäöø])")
_SENTENCE_END = re.compile(r"(?<=[.!?]) ")
_LABEL = re.compile(rf"^{any_of('summary_labels')} ?: ", re.IGNORECASE)
_OMISSION = re.compile(r" ?[(\[](?:\.\.\.|…|-{2,3})[)\]]")
_QUOTED = re.compile(r"[\"“”»«]([^\"“”»«]*(?:[\"“”][^\"“”]*[\"“”][^\"“”]*)*)[\"“”»«]\.?")
_PRINTING_NOTE = re.compile(rf"{any_of('printing_notes')}\b", re.IGNORECASE)
_VERSION = re.compile(rf"\b{any_of('version_mentions')}(?!\w)", re.IGNORECASE)


def without_marks(summary: str) -> str:
    """Return a summary without its label, source, credits, outer quotes and marks of omissions."""
    text = _LABEL.sub("", summary)
    if found := _ATTRIBUTION.search(text, max(len(text) - 70, 0)):
        text = text[: found.start()].rstrip()
    if found := _CREDITS.search(text, max(len(text) - 220, 0)):
        text = text[: found.start()]
    text = _LOST_SPACE.sub(" ", _OMISSION.sub("", text)).strip()
    quoted = _QUOTED.fullmatch(text)
    # A text that begins with one quotation and ends with another is not itself quoted.
    if quoted and not re.match(r"[^\"“”]*\S[\"“”]", quoted[1]):
        text = quoted[1].strip()
    return text


def in_languages(summary: str, book_language: str) -> list[Text]:
    """Return a summary with its language, or its two halves if it is one summary after another."""
    sentences = _SENTENCE_END.split(summary)
    words = [set(_WORD.findall(sentence.lower())) & _ANY_COMMON_WORD for sentence in sentences]
    if len(words) <= MAX_SENTENCES and _is_bilingual(set().union(*words)):
        cuts = {cut: _contrast(words[:cut], words[cut:]) for cut in range(1, len(words))}
        if cuts and cuts[cut := max(cuts, key=cuts.__getitem__)]:
            return [
                Text(" ".join(sentences[half]), _likeliest(set().union(*words[half])))
                for half in (slice(cut), slice(cut, None))
            ]
    counts = _counts(set().union(*words))
    best = max(counts, key=counts.__getitem__)
    own = counts.get("no" if book_language in _NORWEGIAN else book_language, 0)
    return [Text(summary, best if counts[best] >= own + MIN_LANGUAGE_LEAD else book_language)]


def _counts(words: set[str]) -> dict[str, int]:
    return {language: len(words & common) for language, common in _COMMON_WORDS.items()}


def _likeliest(words: set[str]) -> str:
    counts = _counts(words)
    return max(counts, key=counts.__getitem__)


def _is_bilingual(words: set[str]) -> bool:
    return max(_counts(words - _COMMON_WORDS[_likeliest(words)]).values()) >= MIN_WORDS_OF_HALF


def _contrast(head: list[set[str]], tail: list[set[str]]) -> int:
    """Count the words that show two runs of sentences to be in two unlike languages, or return 0."""
    first, second = set().union(*head), set().union(*tail)
    one, other = _COMMON_WORDS[_likeliest(first)], _COMMON_WORDS[_likeliest(second)]
    shown = len(first & one), len(second & other)
    is_clean = not (first & other or second & one)
    return sum(shown) if is_clean and min(shown) >= MIN_WORDS_OF_HALF else 0


def is_about_printing(summary: str) -> bool:
    """Return whether a text in 520 is only a short note on the publication, such as "Includes index"."""
    return len(summary) <= MAX_NOTE_LENGTH and bool(_PRINTING_NOTE.match(summary))


def merit(summary: str) -> float:
    """Score a summary from 0 to 1. The best is a full paragraph that tells of the story and of no version."""
    length = min(len(summary) / AMPLE_LENGTH, 1, MAX_GOOD_LENGTH / max(len(summary), 1)) ** 0.5
    versions = {word.lower() for word in _VERSION.findall(summary)}
    return float(length / (1 + 2 * len(versions)))
