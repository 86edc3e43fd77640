metadata: oaire.citation.startPage
widget: code
label: First page
