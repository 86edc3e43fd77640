"""Stored counts. A type without an entry here gets the same card under its own name."""

from solander.addon import N_, generic_card, metric

LABELS = {
    "scopusCitation": N_("Citations in Scopus"),
    "wosCitation": N_("Citations in Web of Science"),
    "wosPersonCitation": N_("Citations in Web of Science"),
    "scopus-author-h-index": N_("h-index"),
    "scopus-author-coauthor-count": N_("Co-authors"),
    "scopus-author-cited-count": N_("Citing documents"),
    "scopus-author-citation-count": N_("Citations"),
    "scopus-author-document-count": N_("Documents"),
}

for name, label in LABELS.items():
    metric(name, label)(generic_card)
