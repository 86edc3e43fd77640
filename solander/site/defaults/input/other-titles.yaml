metadata: dc.title.alternative
widget: text
label: Other titles
hint: A translation, a subtitle or a short form.
repeatable: true
