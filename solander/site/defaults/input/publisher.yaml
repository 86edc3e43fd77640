metadata: dc.publisher
widget: text
label: Publisher
