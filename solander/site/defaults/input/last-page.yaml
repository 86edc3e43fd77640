metadata: oaire.citation.endPage
widget: code
label: Last page
