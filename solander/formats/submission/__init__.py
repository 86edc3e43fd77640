"""DSpace's submission XML: forms, processes, value lists and vocabularies."""
