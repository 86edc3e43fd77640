metadata: dc.title
widget: text
label: Title
required: true
warning: An item needs a title.
