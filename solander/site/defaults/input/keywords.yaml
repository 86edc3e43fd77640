metadata: dc.subject
widget: tags
label: Keywords
hint: Put commas between them.
repeatable: true
