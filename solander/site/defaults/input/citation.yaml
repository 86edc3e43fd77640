metadata: dc.identifier.citation
widget: text
label: Citation
hint: How the published version is cited.
