metadata: oaire.citation.issue
widget: code
label: Issue
