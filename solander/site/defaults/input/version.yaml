metadata: dc.description.version
widget: code
label: Version
