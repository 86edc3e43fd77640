metadata: dc.type
widget: hidden
label: Type
default: Dataset
