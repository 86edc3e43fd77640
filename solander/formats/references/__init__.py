"""Descriptions of one work from elsewhere: RIS, BibTeX, Crossref and DataCite."""
