metadata: oaire.citation.volume
widget: code
label: Volume
