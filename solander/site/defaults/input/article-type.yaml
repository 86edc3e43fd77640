metadata: dc.type
widget: hidden
label: Type
default: Journal article
